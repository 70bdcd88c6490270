import { type } from 'arktype'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { createStream, describeField, validateField } from '../index.ts'
import { play } from '../testing/chunking.ts'

test.each([
  [
    z.string().meta({ title: 'Name' }).optional(),
    { type: 'string', title: 'Name', optional: true },
  ],
  [z.int().describe('Years').nullable(), { type: 'integer', description: 'Years', nullable: true }],
  [z.email(), { type: 'string', format: 'email', optional: false, nullable: false }],
  [z.enum(['x', 'y']), { options: ['x', 'y'] }],
  [z.object({ y: z.any(), x: z.any() }), { type: 'object', keys: ['y', 'x'] }],
  [z.union([z.string(), z.number()]), { type: undefined, options: undefined }],
])('describes a field that has not begun (%#)', (a, description) => {
  const field = createStream({ schema: z.object({ a }) }).field('a')
  expect(describeField(field)).toMatchObject(description)
})

test("a union's keys narrow once its tag has arrived", () => {
  const branch = (tag) => z.object({ type: z.literal(tag), [tag]: z.string() })
  const stream = createStream({ schema: z.discriminatedUnion('type', ['a', 'b'].map(branch)) })
  expect(describeField(stream).keys).toEqual(['type', 'a', 'b'])
  stream.write('{"type": "b",')
  expect(describeField(stream).keys).toEqual(['type', 'b'])
})

test.each([
  ['zod', z.object({ a: z.string().min(2), b: z.number() })],
  ['valibot', v.object({ a: v.pipe(v.string(), v.minLength(2)), b: v.number() })],
  ['arktype', type({ a: 'string >= 2', b: 'number' })],
])("%s validates a value in a field's place, whatever its siblings are", async (_, schema) => {
  const field = play(['{"a": "old", "b": "wrong"}'], { schema }).field('a')
  expect(await validateField(field, 'new')).toEqual({ value: 'new' })
  expect(await validateField(field, 'x')).toMatchObject({ issues: [{ path: ['a'] }] })
})
