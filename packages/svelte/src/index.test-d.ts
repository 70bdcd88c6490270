import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import { useStreamedField, useStreamedObject, useStreamedTurn } from './index.ts'

const schema = z.object({ title: z.string() })

const recipe = useStreamedObject(() => ({ schema, source: (dish: string) => dish }))
if (recipe.status === 'complete') expectTypeOf(recipe.result).toEqualTypeOf<{ title: string }>()
// @ts-expect-error the source takes a string
recipe.submit(1)

const title = useStreamedField(() => recipe.stream, 'title')
if (title.status === 'complete') expectTypeOf(title.value).toEqualTypeOf<string>()
// @ts-expect-error there is no such field
useStreamedField(() => recipe.stream, 'titel')

const chat = useStreamedTurn({ api: '/api', schema })
expectTypeOf(useStreamedField(() => chat.turn.answer, 'title').value).toEqualTypeOf<
  string | undefined
>()
