import { expectTypeOf } from 'vitest'
import { ref } from 'vue'
import { z } from 'zod'
import { useStreamedField, useStreamedObject, useStreamedTurn } from './index.ts'

const schema = z.object({ title: z.string(), steps: z.array(z.object({ minutes: z.number() })) })

const { stream, result, submit } = useStreamedObject({ schema, source: (dish: string) => dish })
expectTypeOf(result.value).toEqualTypeOf<z.output<typeof schema> | undefined>()
// @ts-expect-error the source takes a string
submit(1)

const text = ref('')
expectTypeOf(useStreamedObject(() => ({ schema, text: text.value })).result).toEqualTypeOf<
  typeof result
>()
expectTypeOf(useStreamedObject({ schema, text, done: () => true }).result).toEqualTypeOf<
  typeof result
>()

expectTypeOf(useStreamedField(stream, 'title').value.value).toEqualTypeOf<string | undefined>()
expectTypeOf(
  useStreamedField(
    () => stream.value,
    () => ['steps', 0, 'minutes'] as const,
  ).value.value,
).toEqualTypeOf<number | undefined>()
// @ts-expect-error there is no such field
useStreamedField(stream, 'titel')

const { turn } = useStreamedTurn({ api: '/api', schema })
expectTypeOf(useStreamedField(() => turn.value.answer, 'title').value.value).toEqualTypeOf<
  string | undefined
>()
