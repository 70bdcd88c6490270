import { expectTypeOf, test } from 'vitest'
import { z } from 'zod'
import { createTurn, parseStream, parseTurn, toResponse } from '../index.ts'

const tools = { weather: z.object({ city: z.string() }), time: z.object({ zone: z.number() }) }

test("a part's type and a tool's name narrow it", () => {
  for (const part of parseTurn('', { tools, schema: z.array(z.boolean()) }).parts) {
    if (part.type === 'reasoning') expectTypeOf(part.text.done()).resolves.toEqualTypeOf<string>()
    if (part.type === 'answer') expectTypeOf(part.stream.done()).resolves.toEqualTypeOf<boolean[]>()
    if (part.type === 'tool' && part.name === 'time') {
      expectTypeOf(part.input.done()).resolves.toEqualTypeOf<{ zone: number }>()
    }
  }
})

test('there is an answer only with a schema', () => {
  expectTypeOf(parseTurn('').answer).toEqualTypeOf<undefined>()
  expectTypeOf(createTurn({ schema: z.string() }).answer.done()).resolves.toEqualTypeOf<string>()
})

test('any turn can be relayed, saved and read again', () => {
  const turn = createTurn({ tools })
  expectTypeOf(toResponse(turn, { reasoning: false })).toEqualTypeOf<Response>()
  expectTypeOf(parseTurn(turn.toJSON(), { tools }).parts).toEqualTypeOf(turn.parts)
  expectTypeOf(parseStream(turn).text).toEqualTypeOf<string>()
})
