import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { createStream } from '../index.ts'

/** The field at `path` in a list's first item, watched while `text` arrives a character at a time. */
function watched(item, path, text) {
  const stream = createStream({ schema: z.array(item) })
  const field = stream.field(`0.${path}`)
  field.done()
  for (const char of `[{${text}`) stream.write(char)
  return { stream, field }
}

test('a discriminated union narrows once its tag has arrived', () => {
  const block = z.discriminatedUnion('type', [
    z.object({ type: z.literal('text'), body: z.string() }),
    z.object({ type: z.literal('image'), body: z.url() }),
    z.object({ type: z.literal('list'), body: z.array(z.string()) }),
  ])
  const body = (text) => watched(block, 'body', text).field
  expect(body('"type": "text", "body": "htt').value).toBe('htt')
  expect(body('"type": "image", "body": "htt').value).toBeUndefined()
  expect(body('"type": "image", "body": "htt",').status).toBe('invalid')
  expect(body('"type": "text", "body": [').status).toBe('invalid')
  expect(body('"body": ["a"],')).toMatchObject({ status: 'complete', value: ['a'] })
})

describe('a member that comes before its tag', () => {
  const item = z.discriminatedUnion('type', [
    z.object({ type: z.literal('text'), body: z.string().min(3) }),
    z.object({ type: z.literal('count'), body: z.string().transform(Number) }),
  ])

  test('waits for it, and gets the output of the right branch', async () => {
    const { stream, field } = watched(item, 'body', '"body": "123", ')
    expect(field).toMatchObject({ status: 'streaming', value: '123' })
    stream.write('"type": "count",')
    expect(field.status).toBe('complete')
    expect(await field.done()).toBe(123)
  })

  test('is invalid if that branch refuses it', async () => {
    const { field } = watched(item, 'body', '"body": "1", "type": "text",')
    await expect(field.done()).rejects.toMatchObject({ code: 'validation', path: [0, 'body'] })
  })

  test('is interrupted if the tag never comes', async () => {
    const { stream, field } = watched(item, 'body', '"body": "123", ')
    stream.end()
    await expect(field.done()).rejects.toMatchObject({ code: 'truncated' })
  })
})

test('a member of the wrong kind does not undo the tag', () => {
  const item = z.discriminatedUnion('type', [
    z.object({ type: z.literal('text'), body: z.string() }),
    z.object({ type: z.literal('list'), body: z.array(z.string()) }),
  ])
  expect(watched(item, 'body', '"type": "text", "body": ["a"]}').field.status).toBe('invalid')
})

describe('a union with no tag', () => {
  const item = z.union([z.object({ a: z.string().min(3) }), z.object({ b: z.number() })])

  test('completes a member as soon as it passes', () => {
    expect(watched(item, 'a', '"a": "abc",').field.status).toBe('complete')
  })

  test('lets another branch accept a member that one refuses', async () => {
    expect(await watched(item, 'a', '"a": "x", "b": 1}').field.done()).toBe('x')
    expect(watched(item, 'a', '"a": "x"}').field.status).toBe('invalid')
    expect(watched(item, 'a', '"b": 1}').field.status).toBe('absent')
  })
})

test('an intersection guides by both sides, and requires what either does', () => {
  const item = z.object({ n: z.number() }).and(z.object({ url: z.url() }))
  const url = (text) => watched(item, 'url', text).field
  expect(url('"url": "https://a.te')).toMatchObject({ status: 'streaming', value: undefined })
  expect(url('"url": "https://a.test",').status).toBe('complete')
  expect(url('"url": [1], "n": 1}')).toMatchObject({ status: 'invalid', value: undefined })
  expect(url('"n": 1}').status).toBe('invalid')
})

test('a union narrows inside an intersection', () => {
  const kinds = z.discriminatedUnion('type', [
    z.object({ type: z.literal('text'), body: z.string() }),
    z.object({ type: z.literal('image'), body: z.url() }),
  ])
  const body = (type) =>
    watched(z.object({ id: z.number() }).and(kinds), 'body', `"type": "${type}", "body": "htt`)
  expect([body('text').field.value, body('image').field.value]).toEqual(['htt', undefined])
})

describe('a bad member never moves a union off its tag', () => {
  const a = { id: z.number(), kind: z.literal('a') }
  const base = z.object({ id: z.number() })
  const unions = {
    'that the other branch lacks': z.discriminatedUnion('kind', [
      z.object(a),
      z.object({ kind: z.literal('b') }),
    ]),
    'that the other branch admits': z.union([
      z.object(a),
      z.object({ id: z.string(), kind: z.literal('b') }),
    ]),
    'that is a literal itself': z.discriminatedUnion('kind', [
      z.object({ ...a, id: z.literal(1) }),
      z.object({ id: z.literal('oops'), kind: z.literal('b') }),
    ]),
    'of a base that two intersections share': z.union([
      base.and(z.object({ kind: z.literal('b') })),
      base.and(z.object({ kind: z.literal('a') })),
    ]),
  }

  test.each(Object.entries(unions))('%s', (_, item) => {
    expect(watched(item, 'id', '"kind": "a", "id": "oops",').field.status).toBe('invalid')
    expect(watched(item, 'id', '"id": "oops", "kind": "a",').field.status).toBe('invalid')
    expect(watched(item, 'id', '"kind": "a", "id": 1,').field.status).toBe('complete')
  })
})

test('a branch whose member has a fallback is not ruled out by that member', () => {
  const item = z.union([
    z.object({ a: z.string().catch('') }),
    z.object({ a: z.number(), b: z.number() }),
  ])
  expect(watched(item, 'b', '"a": 5}').field.status).toBe('absent')
})
