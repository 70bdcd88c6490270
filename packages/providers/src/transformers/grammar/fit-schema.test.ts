import { expect, test } from 'vitest'
import { z } from 'zod'
import { toJsonSchema } from '../../schema/json-schema.ts'
import { fitSchema } from './fit-schema.ts'

// What the grammars admit is tested in tests/local, against XGrammar itself.
const fit = (schema) => fitSchema(toJsonSchema({ schema }))

test.each([
  ['a Unicode property', z.string().regex(/\p{L}/u), []],
  ['a key that JSON must escape', z.object({ 'say "hi"': z.string() }), ['say "hi"']],
  ['a range with nothing in it', z.int().gt(1).lt(2), []],
  ['a range with nothing in it', z.int().min(1).max(4).multipleOf(5), []],
  ['a range with nothing in it', z.tuple([z.number().min(2).max(1)]), [0]],
  ['a range with nothing in it', z.string().min(2).max(1), []],
])('%s is refused, with its path', (what, member, path) => {
  expect(() => fit(z.object({ list: z.array(member) }))).toThrow(
    expect.objectContaining({
      code: 'provider',
      message: expect.stringContaining(what),
      path: ['list', '*', ...path],
    }),
  )
})

test('schemas that differ only in words share a grammar', () => {
  expect(fit(z.string().describe('A name').default('Ada'))).toEqual(fit(z.string()))
})

test('a long length is not counted, because that takes seconds to compile', () => {
  expect(fit(z.string().min(100).max(200))).toEqual(fit(z.string().min(1)))
})
