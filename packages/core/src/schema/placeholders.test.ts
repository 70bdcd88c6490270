import { describe, expect, test, vi } from 'vitest'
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

describe('a default', () => {
  let count = 0
  const row = z.object({ id: z.number().default(() => ++count), name: z.string() })

  test('that is a function runs for each stream and each item', () => {
    const schema = z.object({ first: row, rows: z.array(row) })
    const ids = [1, 2].flatMap(() => {
      const { first, rows } = filled(schema, '{"rows": [{}, {').value
      return [first.id, rows[0].id, rows[1].id]
    })
    expect(new Set(ids).size).toBe(6)
  })

  test('stays the same while its object fills, for early and late fields', () => {
    const stream = filled(z.object({ first: row, second: row }))
    const early = stream.field('first.id')
    const { first, second } = stream.value
    for (const char of '{"first": {"name": "Bo"}, "second": {"name": "Al"}}') {
      stream.write(char)
      expect([early.value, stream.value.second.id]).toEqual([first.id, second.id])
    }
    expect(stream.field('second.id').value).toBe(second.id)
  })

  test('is shared with no other stream, at any depth', () => {
    const schema = z.object({
      tags: z.array(z.string()).default([]),
      options: z.object({ sizes: z.array(z.number()) }).default({ sizes: [1] }),
    })
    const { tags, options } = filled(schema).value
    tags.push('mine')
    options.sizes.push(2)
    expect(filled(schema).value).toEqual({ tags: [], options: { sizes: [1] } })
  })

  test('is not run for a stream without placeholders', () => {
    const make = vi.fn(() => 1)
    play(['{"a": 2}'], { schema: z.object({ a: z.number().default(make) }) })
    expect(make).not.toHaveBeenCalled()
  })
})
