import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { createStream, parseStream } from '../index.ts'
import { chunkings, collect, grows, outcomeOf, play, valuesOf } from '../testing/chunking.ts'

const city = z.object({ city: z.string() })
const contact = z.object({ email: z.string().optional(), dueDate: z.string().optional() })
const strings = z.array(z.string())
const at = (member) => z.object({ a: member })
const block = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('text'), body: z.string(), note: z.string().nullable().optional() }),
  z.object({ kind: z.literal('count'), body: z.number(), note: z.string().optional() }),
])

/** The outcome, which must be the same at any chunking. */
function read(schema, text, options = {}) {
  const whole = play([text], { schema, coerce: true, ...options })
  for (const chunks of chunkings(text)) {
    expect(outcomeOf(play(chunks, { schema, coerce: true, ...options }))).toEqual(outcomeOf(whole))
  }
  return whole
}

const pathsOf = ({ repairs }) =>
  repairs.flatMap(({ kind, path }) => (kind === 'coerce' ? path.join('.') : []))

// Each has: the schema, the text, its value, and the paths of its coercions.
const READ = [
  [at(z.number()), '{"a": "42"}', { a: 42 }, ['a']],
  [z.array(z.number()), '["-7.5", 1, " 1e3", "0.10"]', [-7.5, 1, 1000, 0.1], ['0', '2', '3']],
  [at(z.number()), '{"a": "9007199254740992"}', { a: 2 ** 53 }, ['a']],
  [z.array(z.boolean()), '["True", "FALSE"]', [true, false], ['0', '1']],
  [
    strings,
    '[90210, 1.10, 12345678901234567890]',
    ['90210', '1.10', '12345678901234567890'],
    ['0', '1', '2'],
  ],
  [at(z.enum(['calm', 'in_review'])), '{"a": "In Review"}', { a: 'in_review' }, ['a']],
  [at(z.enum(['gpt-4-1', 'gpt-41'])), '{"a": "GPT_4_1"}', { a: 'gpt-4-1' }, ['a']],
  [at(z.literal([1, 2])), '{"a": "2"}', { a: 2 }, ['a']],
  [at(z.enum(['1', '2'])), '{"a": 2}', { a: '2' }, ['a']],
  [at(z.union([z.number(), z.literal('auto')])), '{"a": "42"}', { a: 42 }, ['a']],
  [at(z.number().catch(0)), '{"a": "42"}', { a: 42 }, ['a']],
  [contact, '{"Email": "e", "due_date": "d"}', { email: 'e', dueDate: 'd' }, ['email', 'dueDate']],
  [
    contact,
    '{"email": "e", "x": [1], "Due-Date": 5}',
    { email: 'e', x: [1], dueDate: '5' },
    ['dueDate', 'dueDate'],
  ],
  [contact, '{"email": null, "dueDate": "d"}', { dueDate: 'd' }, ['email']],
  [contact, '{"dueDate": "d", "Email": null}', { dueDate: 'd' }, ['email']],
  [at(z.number().default(3)), '{"a": null}', {}, ['a']],
  [at(strings), '{"a": "urgent"}', { a: ['urgent'] }, ['a']],
  [at(z.array(z.number()).optional()), '{"a": "5"}', { a: [5] }, ['a', 'a.0']],
  [at(z.array(z.enum(['x']))), '{"a": "X"}', { a: ['x'] }, ['a', 'a.0']],
  [z.array(city), '{"city": "Lima"}', [{ city: 'Lima' }], ['']],
  [z.array(z.record(z.string(), z.number())), '{"n": 1}', [{ n: 1 }], ['']],
  [city, '[{"city": "Lima"}]', { city: 'Lima' }, ['']],
  [at(city), '{"a": [{"input": {"City": "Lima"}}]}', { a: { city: 'Lima' } }, ['a', 'a', 'a.city']],
  [city, '{"$PARAMETER_NAME": {"city": "Lima"}}', { city: 'Lima' }, ['']],
  [city, '{"why": "So", "place": {"city": "Lima"}, "meta": {"v": 1}}', { city: 'Lima' }, ['']],
  [
    city,
    '{"type": "object", "properties": {"city": "Lima"}, "required": ["city"]}',
    { city: 'Lima' },
    [''],
  ],
  [
    z.array(city),
    '{"count": 1, "places": [{"city": "Lima"}], "notes": ["x"]}',
    [{ city: 'Lima' }],
    [''],
  ],
  [strings, '{"items": []}', [], ['']],
  [strings, '{"error": null, "notes": ["x"], "warnings": false}', ['x'], ['']],
  [z.array(z.number()), '{"count": 1, "items": [5]}', [5], ['']],
  [at(z.number()), '{"a": {"value": "5"}}', { a: 5 }, ['a', 'a']],
  [z.enum(['calm']), '{"mood": "calm"}', 'calm', ['']],
  [at(strings), '["x", "y"]', { a: ['x', 'y'] }, ['']],
  [at(z.array(city)), '[{"city": "Lima"}]', { a: [{ city: 'Lima' }] }, ['']],
  [at(z.array(city)), '[{"a": [{"city": "Lima"}]}]', { a: [{ city: 'Lima' }] }, ['']],
  [at(strings), '[]', { a: [] }, ['']],
  [z.enum(['positive', 'negative']), 'Positive', 'positive', ['']],
  [z.boolean(), 'True', true, ['']],
  [
    block,
    '{"Kind": "Count", "body": "5", "note": null}',
    { kind: 'count', body: 5 },
    ['kind', 'kind', 'body', 'note'],
  ],
  [
    block,
    '{"body": "5", "note": null, "kind": "count"}',
    { body: 5, kind: 'count' },
    ['body', 'note'],
  ],
  [
    block,
    '{"body": 1.10, "note": null, "kind": "TEXT"}',
    { body: '1.10', note: null, kind: 'text' },
    ['body', 'kind'],
  ],
  [
    z.object({ list: z.array(z.number()), n: z.number() }),
    String.raw`{"input": {"list": "[\"1\"]", "n": 2}}`,
    { list: [1], n: 2 },
    ['', 'list.0'],
  ],
  [z.object({ a: z.number(), b: z.number() }), '{"A": "1"}, "b": 2}', { a: 1, b: 2 }, ['a', 'a']],
]

test.each(READ)('reads case %#', (schema, text, value, paths) => {
  const stream = read(schema, text)
  expect([stream.error, stream.value, pathsOf(stream)]).toEqual([undefined, value, paths])
})

test.each(READ)('only ever adds to the value in case %#', (schema, text) => {
  const values = valuesOf(text, { schema, coerce: true })
  expect(values.filter((value, i) => !grows(values[i - 1], value))).toEqual([])
})

test.each([
  ...[
    '"1,234"',
    '"1.5k"',
    '"3,14"',
    '"0x10"',
    '""',
    '"007"',
    '"1e999"',
    '"9007199254740993"',
    '"0.12345678901234567891"',
    'true',
    '["5"]',
    '{"code": 404}',
  ].map((sent) => [at(z.number()), `{"a": ${sent}}`]),
  [at(z.int()), '{"a": "3.7"}'],
  [at(z.boolean()), '{"a": "not true"}'],
  [at(z.boolean()), '{"a": 1}'],
  [at(z.string()), '{"a": true}'],
  [at(z.string()), '{"a": null}'],
  [at(z.enum(['paid'])), '{"a": "unpaid"}'],
  [at(z.enum(['A', '5', '12'])), '{"a": "A-"}'],
  [at(z.enum(['A', '5', '12'])), '{"a": -5}'],
  [at(z.enum(['A', '5', '12'])), '{"a": "1-2"}'],
  [at(z.enum(['ab', 'a_b'])), '{"a": "A B"}'],
  [at(strings), '{"a": ""}'],
  [at(strings), '{"a": "[x, y"}'],
  [at(strings), '{"a": null}'],
  [z.array(z.number()), '[1, null, 3]'],
  [z.record(z.string(), z.number()), '{"a": null}'],
  [z.array(z.array(z.number())), '[1, 2]'],
  [z.array(contact), '{"error": "No"}'],
  [z.array(contact), '{}'],
  [z.array(city), '{"city": "All", "rows": [{"city": "Lima"}]}'],
  [strings, '{"good": ["x"], "bad": ["y"]}'],
  [z.string(), '{"error": "No"}'],
  [strings, '{"primary": "a", "others": ["b"]}'],
  [strings, '{"errors": ["rate limit"]}'],
  [strings, '{"items": [], "errorMessage": "Failed"}'],
  [at(z.enum(['paid'])), '{"a": {"not": "paid"}}'],
  [z.object({ message: z.string() }), '{"error": {"message": "quota", "code": 429}}'],
  [city, '{"input": {"city": "Rio"}, "output": {"town": "Lima"}}'],
  [contact, '{"email": "e", "email": null}'],
  [city, '[{"city": "Lima"}, {"city": "Cusco"}]'],
  [city, '[]'],
  [city, '{"input": {"city": "Lima"}, "output": {"city": "Cusco"}}'],
  [city, '{"City": "Lima", "CITY": "Cusco"}'],
  [z.object({ ab: z.string(), a_b: z.string().optional() }), '{"AB": "x"}'],
  [at(z.array(at(z.any()))), '[{"a": []}]'],
])('refuses case %#', (schema, text) => {
  expect(read(schema, text).error?.code).toBe('validation')
})

test.each([
  [at(z.union([z.number(), z.string()])), '{"a": "42"}'],
  [at(z.string().nullish()), '{"a": null}'],
  [at(z.coerce.number()), '{"a": "42"}'],
  [city, '{"City": "Cusco", "city": "Lima"}'],
  [city, '{"city": "Lima", "City": "Cusco"}'],
  [city, '{"input": {"city": "Cusco"}, "city": "Lima"}'],
  [contact, '{"meta": {"v": 1}}'],
  [contact.catchall(z.string()), '{"Email": "e"}'],
  [z.union([at(z.number()), z.object({ b: z.string() })]), '{"a": "1", "b": "x"}'],
])('keeps case %#', (schema, text) => {
  const stream = read(schema, text)
  expect([stream.status, stream.value, stream.repairs]).toEqual([
    'complete',
    play([text], { schema }).value,
    [],
  ])
})

describe('while the text arrives', () => {
  const written = (schema, text, options = {}) => {
    const stream = createStream({ schema, coerce: true, ...options })
    for (const char of text) stream.write(char)
    return stream
  }

  test.each([
    [city, '{"City": "Li', { city: 'Li' }],
    [city, '{"input": {"city": "Li', { city: 'Li' }],
    [city, '[{"city": "Li', { city: 'Li' }],
    [z.array(city), '{"city": "Li', [{ city: 'Li' }]],
    [z.array(city), '{"places": [{"city": "Li', [{ city: 'Li' }]],
    [at(strings), '{"a": "urg', { a: ['urg'] }],
    [at(strings), '["urg', { a: ['urg'] }],
    [block, '{"kind": "Text", "body": "He', { kind: 'text', body: 'He' }],
    [at(z.number()), '{"a": "4', {}],
  ])('case %# shows', (schema, text, value) => {
    expect(written(schema, text).value).toEqual(value)
  })

  test('a field is never invalid on the way, and completes as it closes', async () => {
    const stream = written(z.object({ n: z.number(), rows: z.array(z.number()) }), '')
    const statuses = new Set()
    const n = stream.field('n')
    n.subscribe(() => statuses.add(n.status))
    const rows = collect(stream.field('rows').items())
    for (const char of '{"result": {"N": "42", "rows": ["1", "2"]') stream.write(char)
    expect([...statuses]).toEqual(['streaming', 'complete'])
    expect([await n.done(), await rows]).toEqual([42, [1, 2]])
  })

  test('a renamed key leaves the members before it as they were', () => {
    const stream = written(
      z.object({ first: city, dueDate: z.string() }),
      '{"first": {"city": "Lima"}',
    )
    const { first } = stream.value
    stream.write(', "due_date": "x"}')
    expect(stream.value.first).toBe(first)
  })

  test.each(['end', 'abort'])('what was held back is kept at %s()', (method) => {
    const stream = written(city, '{"place": {"city": "Li')
    stream[method]()
    expect([stream.status, stream.value]).toEqual(['interrupted', { city: 'Li' }])
  })

  test('placeholders stand where a null was dropped', () => {
    const stream = written(contact, '{"email": null, "due_date": "d', { placeholders: true })
    expect(stream.value).toEqual({ email: '', dueDate: 'd' })
  })
})

test('one item that a token limit follows is not taken for the whole list', async () => {
  const events = [
    { choices: [{ delta: { content: '{"city": "Lima"}\n' }, finish_reason: 'length' }] },
  ]
  const stream = parseStream(events, { schema: z.array(city), coerce: true })
  await expect(stream.done()).rejects.toMatchObject({ code: 'truncated' })
})

test('coercions stand among the repairs in the order of the text, also under strict', () => {
  const schema = z.object({ a: z.number(), b: z.number() })
  expect(read(schema, '{"a": "1", b: "2",}').repairs).toEqual([
    { kind: 'coerce', offset: 6, path: ['a'] },
    { kind: 'unquoted', offset: 11 },
    { kind: 'coerce', offset: 14, path: ['b'] },
    { kind: 'trailing-comma', offset: 17 },
  ])
  expect(read(schema, '{"a": "1", "b": 2}', { strict: true }).value).toEqual({ a: 1, b: 2 })
})

test.each([
  ['arktype', type({ n: 'number', 'mood?': "'calm' | 'tense'" })],
  [
    'valibot',
    toStandardJsonSchema(v.object({ n: v.number(), mood: v.optional(v.picklist(['calm'])) })),
  ],
])('works with %s', async (_, schema) => {
  expect(await read(schema, '[{"N": "1", "mood": "Calm"}]').done()).toEqual({ n: 1, mood: 'calm' })
})

describe('without the option', () => {
  test('the message says when it would have helped, and only then', async () => {
    const messageFor = (schema, text) =>
      play([text], { schema })
        .done()
        .catch(({ message }) => message)
    const slow = at(z.number().refine(async (n) => n > 0))
    expect(await messageFor(city, '{"input": {"city": "Lima"}}')).toMatch(/`coerce: true`/)
    expect(await messageFor(slow, '{"a": "4"}')).toMatch(/`coerce: true`/)
    expect(await messageFor(slow, '{"a": "-4"}')).not.toMatch(/coerce/)
    expect(await messageFor(slow, '{"a": "four"}')).not.toMatch(/coerce/)
  })
})

test('a bare word that `coerce` would have read says so', () => {
  const schema = z.enum(['positive', 'negative'])
  const errorFor = (text) => play([text], { schema }).error
  expect(errorFor('Positive')).toMatchObject({
    code: 'no-json',
    message: expect.stringContaining('coerce'),
  })
  expect(errorFor('Unsure').message).not.toContain('coerce')
})

test('an unwrapped string keeps its text until the wrapper closes', () => {
  const stream = createStream({ schema: z.object({ a: z.string() }), coerce: true })
  for (const chunk of ['{"a": {"value": "hi"\n', '  ', ', "no']) {
    stream.write(chunk)
    expect(stream.field('a').value).toBe('hi')
  }
})
