import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { createStream } from '../index.ts'
import { collect, play, valuesOf } from '../testing/chunking.ts'

const written = (schema, text) => {
  const stream = createStream({ schema })
  stream.write(text)
  return stream
}

describe.each([
  ['zod', z, z.string().min(3)],
  ['zod/mini', mini, mini.string().check(mini.minLength(3))],
])('%s', (_, z, name) => {
  const wrappers = {
    plain: (schema) => schema,
    optional: z.optional,
    nullable: z.nullable,
    default: (schema) => z._default(schema, 'none'),
    transform: (schema) =>
      z.pipe(
        schema,
        z.transform((value) => value),
      ),
    refinement: (schema) => schema.check(z.refine(() => true)),
    lazy: (schema) => z.lazy(() => schema),
    readonly: z.readonly,
    union: (schema) => z.union([z.number(), schema]),
  }
  const holders = {
    object: [(inner) => z.object({ k: inner }), '{"k": ', 'k'],
    record: [(inner) => z.record(z.string(), inner), '{"k": ', 'k'],
    catchall: [
      (inner) => z.catchall?.(z.object({}), inner) ?? z.object({}).catchall(inner),
      '{"k": ',
      'k',
    ],
    array: [z.array, '[', 0],
    tuple: [(inner) => z.tuple([z.number(), inner]), '[1, ', 1],
    rest: [(inner) => z.tuple([z.number()], inner), '[1, ', 1],
    intersection: [
      (inner) => z.intersection(z.object({ j: z.number() }), z.object({ k: inner })),
      '{"k": ',
      'k',
    ],
  }
  const cases = Object.entries(wrappers).flatMap(([wrapper, wrap]) =>
    Object.entries(holders).map(([holder, rest]) => [wrapper, holder, wrap, ...rest]),
  )

  test.each(cases)('guides and validates through %s and %s', (_, __, wrap, hold, opening, key) => {
    const at = (leaf, text) =>
      written(z.object({ a: wrap(hold(wrap(leaf))) }), `{"a": ${opening}${text}`).field(['a', key])
    expect(at(name, '"abc')).toMatchObject({ status: 'streaming', value: 'abc' })
    expect(at(name, '"abc",')).toMatchObject({ status: 'complete', issues: [] })
    expect(at(name, '"ab",')).toMatchObject({
      status: 'invalid',
      value: 'ab',
      issues: [{ path: ['a', key] }],
    })
    expect(at(name, '{"x": 1')).toMatchObject({ status: 'invalid', value: undefined })
    expect(at(z.url(), '"https://a.te')).toMatchObject({ status: 'streaming', value: undefined })
    expect(at(z.url(), '"https://a.test",').value).toBe('https://a.test')
  })
})

test.each([
  [z.enum(['red', 'green']), 'green'],
  [z.literal('green'), 'green'],
  [z.union([z.literal('red'), z.literal('green')]), 'green'],
  [z.string().url(), 'https://a.test/b.png'],
  [z.string().pipe(z.url()), 'https://a.test/b.png'],
  [z.enum(['red', 'green']).catch('red'), 'green'],
  [z.email(), 'bo@a.test'],
  [z.uuid(), '123e4567-e89b-42d3-a456-426614174000'],
  [z.iso.date(), '2026-01-02'],
  [z.iso.datetime(), '2026-01-02T03:04:05Z'],
])('an enum, a literal or a formatted string appears whole (%#)', (leaf, a) => {
  const schema = z.object({ a: leaf })
  expect(valuesOf(JSON.stringify({ a }), { schema })).toEqual([{}, { a }])
})

test('a pattern leaves text free to stream', () => {
  const schema = z.object({ a: z.string().regex(/b/).startsWith('a') })
  expect(written(schema, '{"a": "a').value).toEqual({ a: 'a' })
})

test('a field gives the JSON as its value, and the output when done', async () => {
  const schema = z.object({ n: z.string().transform(Number), d: z.number().default(4) })
  const stream = written(schema, '{"n": "12"}')
  expect(stream.field('n').value).toBe('12')
  expect(await stream.field('n').done()).toBe(12)
  expect(stream.field('d')).toMatchObject({ status: 'absent', value: undefined })
  expect(await stream.field('d').done()).toBe(4)
  stream.end()
  expect(stream.value).toEqual({ n: '12' })
  expect(await stream.done()).toEqual({ n: 12, d: 4 })
})

test('a missing member is absent or invalid as soon as its parent closes', async () => {
  const inner = z.object({ must: z.string(), may: z.object({ x: z.string() }).optional() })
  const stream = written(z.object({ a: inner }), '{"a": {}')
  expect(stream.field('a.must').status).toBe('invalid')
  await expect(stream.field('a.must').done()).rejects.toMatchObject({
    code: 'validation',
    path: ['a', 'must'],
  })
  expect(stream.field('a.may').status).toBe('absent')
  expect(stream.field('a.may.x').status).toBe('absent')
  expect(await stream.field('a.may.x').done()).toBeUndefined()
  expect(stream.status).toBe('streaming')
})

test('coercion and catch accept any kind, and what is caught stays out of snapshots', async () => {
  const schema = z.object({ n: z.coerce.number(), s: z.string().catch('?') })
  const stream = play(['{"n": "3", "s": 1}'], { schema })
  expect(stream.value).toEqual({ n: '3' })
  expect(await stream.done()).toEqual({ n: 3, s: '?' })
  expect(await stream.field('s').done()).toBe('?')
})

test('a record keyed by an enum requires its keys, unless it is partial', () => {
  const statusIn = (record) =>
    written(z.array(record(z.enum(['a', 'b']), z.number())), '[{"a": 1}').field('0.b').status
  expect([statusIn(z.record), statusIn(z.partialRecord)]).toEqual(['invalid', 'absent'])
})

test('a recursive schema guides every level', () => {
  const node = z.object({
    name: z.string(),
    get children() {
      return z.array(node)
    },
  })
  const stream = written(node, '{"children": [{"children": [{"name": 7,')
  expect(stream.field('children.0.children.0.name').status).toBe('invalid')
  expect(stream.value).toEqual({ children: [{ children: [{}] }] })
})

describe('one bad item', () => {
  const schema = z.array(z.object({ n: z.number().min(0) }))
  const text = '[{"n": 1}, {"n": -1}, "x", {"n": 3}]'

  test('is invalid by itself, and shifts no index', () => {
    const stream = play([text], { schema })
    const statuses = [0, 1, 2, 3].map((index) => stream.field(index).status)
    expect(statuses).toEqual(['complete', 'invalid', 'invalid', 'complete'])
    expect(stream.value).toEqual([{ n: 1 }, { n: -1 }, undefined, { n: 3 }])
    expect(stream.error.issues.map(({ path }) => path)).toEqual([[1, 'n'], [2]])
    expect(stream.text).toBe(text)
  })

  test('rejects items() when it is reached', async () => {
    const items = play([text], { schema }).items()[Symbol.asyncIterator]()
    expect((await items.next()).value).toEqual({ n: 1 })
    await expect(items.next()).rejects.toMatchObject({ code: 'validation', path: [1, 'n'] })
  })

  test('is skipped on request, though a fault of the list itself is not', async () => {
    const skipping = (schema) => collect(play([text], { schema }).items({ skipInvalid: true }))
    expect(await skipping(schema)).toEqual([{ n: 1 }, { n: 3 }])
    await expect(skipping(schema.max(2))).rejects.toMatchObject({ code: 'validation' })
  })
})

test("the whole's issues land on fields that had passed alone", () => {
  const schema = z
    .object({ from: z.number(), to: z.number() })
    .refine(({ from, to }) => from < to, { path: ['to'], message: 'Too early' })
  const stream = written(schema, '{"from": 2, "to": 1}')
  expect(stream.field('to').status).toBe('complete')
  stream.end()
  expect(stream.field('to').issues).toEqual([{ message: 'Too early', path: ['to'] }])
  expect(stream.field('from').status).toBe('complete')
})

describe('an asynchronous schema', () => {
  const schema = z.object({ a: z.string().refine(async (a) => a === 'ok') })

  test.each([
    ['ok', 'complete'],
    ['no', 'invalid'],
  ])('keeps %s streaming until its verdict', async (a, status) => {
    const stream = play([JSON.stringify({ a })], { schema })
    const field = stream.field('a')
    expect([stream.status, field.status]).toEqual(['streaming', 'streaming'])
    await Promise.allSettled([stream.done(), field.done()])
    expect([stream.status, field.status]).toEqual([status, status])
  })

  test('can be aborted while it waits', async () => {
    const never = z.object({ a: z.string().refine(() => new Promise(() => {})) })
    const stream = play(['{"a": "x"}'], { schema: never })
    const waiting = [stream.done(), stream.field('a').done()]
    stream.abort()
    for (const done of waiting) await expect(done).rejects.toMatchObject({ code: 'aborted' })
  })
})

test('a schema that throws gives a validation error with its words', async () => {
  const schema = z.object({ a: z.string().transform((a) => new URL(a)) })
  const stream = play(['{"a": "no"}'], { schema })
  await expect(stream.done()).rejects.toMatchObject({
    code: 'validation',
    message: expect.stringContaining('Invalid URL'),
  })
  await expect(stream.field('a').done()).rejects.toMatchObject({ code: 'validation' })
})

describe('JSON in a string', () => {
  const schema = z.object({ list: z.array(z.string()), note: z.string() })

  test('streams where the schema wants a container, and stays text elsewhere', async () => {
    const stream = written(schema, String.raw`{"note": "[1]", "list": "[\"a\", \"b`)
    expect(stream.value).toEqual({ note: '[1]', list: ['a', 'b'] })
    stream.write(String.raw`\"]"}`)
    stream.end()
    expect(await stream.done()).toEqual({ note: '[1]', list: ['a', 'b'] })
    expect(stream.repairs).toEqual([{ kind: 'double-encoded', offset: 24 }])
  })

  test.each(['none', '[\\"a\\"', '[\\"a\\"] and more'])('is invalid where it is %s', (list) => {
    const stream = play([`{"note": "", "list": "${list}"}`], { schema })
    expect([stream.field('list').status, stream.repairs]).toEqual(['invalid', []])
  })
})
