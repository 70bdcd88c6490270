import { expect, test } from 'vitest'
import { z } from 'zod'
import { createStream } from '../index.ts'
import { play, valuesOf } from '../testing/chunking.ts'

const person = z.object({ name: z.string(), age: z.string() })
const filled = (schema, text = '') => {
  const stream = createStream({ schema, placeholders: true })
  stream.write(text)
  return stream
}

test("every snapshot has the schema's shape", () => {
  expect(valuesOf('{"name": "bi", "age": "9"}', { schema: person, placeholders: true })).toEqual([
    { name: '', age: '' },
    { name: 'b', age: '' },
    { name: 'bi', age: '' },
    { name: 'bi', age: '9' },
  ])
})

test('a placeholder is the default, else an empty string or list', () => {
  const schema = z.object({
    text: z.string(),
    list: z.array(person),
    nested: person,
    count: z.number().default(3),
    number: z.number(),
    flag: z.boolean(),
    choice: z.enum(['a']),
    maybe: person.optional(),
  })
  const start = { text: '', list: [], nested: { name: '', age: '' }, count: 3 }
  expect(filled(schema).value).toStrictEqual(start)
  expect(filled(schema, '{"list": [{').value.list).toEqual([{ name: '', age: '' }])
  expect(filled(schema, '{"maybe": {').value.maybe).toEqual({ name: '', age: '' })
})

test('status tells a placeholder from data', () => {
  const stream = filled(person, '{"name": "",')
  expect(stream.field('name')).toMatchObject({ status: 'complete', value: '' })
  expect(stream.field('age')).toMatchObject({ status: 'pending', value: '' })
  expect(stream.size).toBe(1)
})

test('a placeholder never passes for a missing or wrong member', () => {
  for (const text of ['{"name": "Bo"}', '{"name": "Bo", "age": [9]}']) {
    const stream = play([text], { schema: person, placeholders: true })
    expect(stream.error).toMatchObject({ code: 'validation', path: ['age'] })
    expect(stream.value).toEqual({ name: 'Bo', age: '' })
  }
})

test('a schema that holds itself has a finite placeholder', () => {
  const node = z.object({
    name: z.string(),
    get next() {
      return node.nullable()
    },
  })
  expect(filled(node).value).toEqual({ name: '' })
})
