import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { createStream } from '../index.ts'
import { chunkings, grows, outcomeOf, play } from '../testing/chunking.ts'
import modelOutputs from '../testing/model-outputs.json'
import { finding, refusing, repairing } from '../testing/repair-cases.ts'

const CODES = ['truncated', 'no-json', 'syntax', 'validation']

function expectEverywhere(text, expected, schema) {
  const whole = outcomeOf(play([text], { schema }))
  if (CODES.includes(expected)) expect(whole.code, whole.message).toBe(expected)
  else {
    expect(whole.message).toBeUndefined()
    expect(JSON.stringify(whole.value)).toBe(JSON.stringify(expected))
  }
  for (const chunks of chunkings(text)) {
    // The decoder takes a byte-order mark off, where the parser lists it as a repair.
    const hasMark = text[0] === '\ufeff' && typeof chunks[0] !== 'string'
    const stream = play(chunks, { schema })
    expect(outcomeOf(stream), `${chunks}`).toEqual(hasMark ? { ...whole, repairs: [] } : whole)
    if (!hasMark) expect(stream.text).toBe(text)
  }
}

test.each(modelOutputs)('model output: $name', ({ input, schema, expect: value, expectError }) => {
  expectEverywhere(input, expectError ?? value, z.fromJSONSchema(schema))
})

test.each(modelOutputs.filter(({ kind }) => kind !== 'double-encoded'))(
  'model output, with no schema: $name',
  ({ input, expect: value, expectError }) =>
    expectEverywhere(input, expectError ?? value, undefined),
)

describe.each(Object.entries({ finding, repairing, refusing }))('%s', (_, cases) => {
  test.each(cases)('%j', (text, expected, type) => {
    expectEverywhere(text, expected, type && z.fromJSONSchema({ type }))
  })
})

const restarts = /closing-tag-only|duplicate-keys/
test.each(modelOutputs.filter(({ name, expectError }) => !expectError && !restarts.test(name)))(
  'is mended while it streams: $name',
  ({ input, schema, expect: value }) => {
    const stream = createStream({ schema: z.fromJSONSchema(schema) })
    for (const unit of `${input}\n`.split('')) {
      const before = stream.value
      stream.write(unit)
      expect(grows(before, stream.value)).toBe(true)
    }
    expect(JSON.stringify(stream.value)).toBe(JSON.stringify(value))
  },
)

test.each(['Fill {name} in [1]: ', '{name}: ', '[Note] ', '<think>{"name": "x"}</think>'])(
  'a false start reaches no field: %s',
  (prose) => {
    const stream = createStream()
    const heard = []
    for (const key of ['name', 0]) stream.field(key).subscribe(() => heard.push(key))
    for (const unit of prose) stream.write(unit)
    expect(heard).toEqual([])
    expect(stream.value).toBeUndefined()
  },
)

test("an example with none of the schema's keys gives way to the answer", () => {
  const schema = z.object({ name: z.string() })
  expectEverywhere('The input was:\n{"id": 7}\nSo:\n{"name": "Bo"}', { name: 'Bo' }, schema)
})

test('lists each repair at its offset', () => {
  expect(play(['Hi {a: \'x\', /**/ "b": [None,]} bye']).repairs).toEqual([
    { kind: 'surrounding-text', offset: 0 },
    { kind: 'unquoted', offset: 4 },
    { kind: 'quotes', offset: 7 },
    { kind: 'comment', offset: 12 },
    { kind: 'python-literal', offset: 23 },
    { kind: 'trailing-comma', offset: 27 },
    { kind: 'surrounding-text', offset: 31 },
  ])
})

test('an error keeps what arrived, and names the place', () => {
  const text = '{"a": "x",\r\n "b": [1, 2 * 3]}'
  const { value, error, text: kept } = play([text])
  expect(value).toEqual({ a: 'x', b: [1, 2] })
  expect(kept).toBe(text)
  expect(error).toMatchObject({ code: 'syntax', offset: 24, path: ['b'] })
  expect(error.message).toMatch(/line 2, column 13: expected a comma.*2 \* 3/s)
})

describe('strict', () => {
  const isJson = (text) => {
    try {
      return JSON.parse(text) !== undefined
    } catch {
      return false
    }
  }
  const texts = [...finding, ...repairing, ...refusing].map(([text]) => text)
  test.each([...texts, ...modelOutputs.map(({ input }) => input)])(
    'agrees with JSON.parse: %j',
    (text) => {
      const whole = play([text], { strict: true })
      expect(whole.repairs).toEqual([])
      expect(whole.status).toBe(isJson(text) ? 'complete' : 'interrupted')
      expect(outcomeOf(play(text.split(''), { strict: true }))).toEqual(outcomeOf(whole))
    },
  )

  test.each(['{"a": 1,}', 'Hi {}', '{} {}', '{a: 1}', '["\\q"]', '```json\n{}'])(
    'gives syntax with a line and column: %j',
    (text) => {
      const { error } = play([text], { strict: true })
      expect(error.code).toBe('syntax')
      expect(error.message).toMatch(/line 1, column \d+/)
    },
  )
})
