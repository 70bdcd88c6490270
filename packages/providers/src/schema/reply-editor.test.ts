import fc from 'fast-check'
import { createStream } from 'fieldstream'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { finding } from '../../../core/src/testing/repair-cases.ts'
import { STRICT } from '../openai/dialect.ts'
import { convertSchema } from './convert.ts'
import { toJsonSchema } from './json-schema.ts'
import { ReplyEditor } from './reply-editor.ts'

function editorFor(schema, quirks = {}) {
  const root = toJsonSchema({ schema })
  return new ReplyEditor(root, { ...convertSchema(root, STRICT), ...quirks })
}

function restore(schema, pieces) {
  const editor = editorFor(schema)
  return pieces.map((piece) => editor.write(piece)).join('') + editor.flush()
}

const maybe = z.string().optional()
const pair = z.object({ a: maybe, b: maybe })
const either = z.union([
  z.object({ note: maybe, kind: z.literal('x') }),
  z.object({ note: z.string().nullable(), kind: z.literal('y') }),
])

test.each([
  [pair, '{"a":null,"b":"x"}', '{"b":"x"}'],
  [pair, '{"a":"x","b":null}', '{"a":"x"}'],
  [pair, '{ "a" : null , "b" : null }', '{  }'],
  [pair, '{\n  "a": "x",\n  "b": "null"\n}', '{\n  "a": "x",\n  "b": "null"\n}'],
  [pair, '{"a":"\\",\\"b\\":null\\\\","\\u0062":null}', '{"a":"\\",\\"b\\":null\\\\"}'],
  [pair, 'Say "hi:\n```json\n{"a":null}\n```', 'Say "hi:\n```json\n{}\n```'],
  [pair, '{"a":"x","b":nu', '{"a":"x","b":nu'],
  [pair, '{"constructor":null,a:null}', '{"constructor":null}'],
  [
    z.object({ a: z.string(), b: z.string().nullish(), c: maybe }),
    '{"a":null,"b":null,"c":null}',
    '{"a":null,"b":null}',
  ],
  [z.array(pair.nullable()), '{"value":[null,{"a":null}]}', '[null,{}]'],
  [z.array(z.number()), '{"value":[1,2', '[1,2'],
  [z.array(pair), '[{"a":null}]', '[{}]'],
  [z.array(z.number()), '{"other":[1]}', '{"other":[1]}'],
  [z.string(), '{"value":"}"}', '"}"'],
  [z.number(), '{"value": 12 }', '12 '],
  [z.number(), '{"value":12', '{"value":12'],
  [z.number().nullable(), '{"value":null}', 'null'],
  [either, '{"value":{"note":null,"kind":"x"}}', '{"kind":"x"}'],
  [either, '{"value":{"note":null,"kind":"y"}}', '{"kind":"y","note":null}'],
])('restores case %#', (schema, written, expected) => {
  expect(restore(schema, [written])).toBe(expected)
  expect(restore(schema, written.split(''))).toBe(expected)
})

describe('a server that ignores the schema', () => {
  const list = z.array(pair)
  const WRITTEN = '{"value":[{"a":null,"b":"x"}]}'

  function read(schema, written) {
    const text = restore(schema, [written])
    expect(restore(schema, written.split(''))).toBe(text)
    const stream = createStream({ schema })
    stream.write(text)
    stream.end()
    return stream.done()
  }

  const DRAFT = 'Say {"value":[{"a":null}]}, or {"value":["'
  test.each([
    `<think>${DRAFT}</think>`,
    `<think>${DRAFT}</b> {"a":null}</think>\n`,
    `<Thinking mode="x">${DRAFT}</Thinking>`,
    `<seed:think>${DRAFT}</seed:think>`,
    `<|begin_of_thought|>${DRAFT}<|end_of_thought|>`,
    `◁think▷${DRAFT}◁/think▷`,
    `[THINK]${DRAFT}[/THINK]`,
    `<|channel|>analysis<|message|>${DRAFT}<|end|><|channel|>final<|message|>`,
    '<think/>',
    'I skip `<think>`.\n',
    'It lies in [0, 1).\n',
    'A [5" nail] will do: ',
    "Well [it's so:\n",
    'Open with { and go on.\n',
    'Open with "{" like so: ',
    'Open with "[" like so: ',
    'Take {x} and {y, z}: ',
    'A {5" nail}\n',
    'A { "quote\n',
    'So {',
  ])('%j before the answer is left as it is', async (before) => {
    expect(restore(list, [before, WRITTEN])).toBe(`${before}[{"b":"x"}]`)
    expect(restore(pair, [...`${before}{"a":null}`])).toBe(`${before}{}`)
  })

  test.each([
    `Hm, {"value": [{ no.</think>${WRITTEN}`,
    `Hm, {"value": ["no.\n</think>${WRITTEN}`,
    `[Answer: ${WRITTEN}]`,
    "{'value': [{'a': null, 'b': 'x'}]}",
    "{'value': [{'a': None, 'b': 'x'}]}",
    '{“value”: [{“a”: null, “b”: “x”}]}',
    '{value: [{a: null, b: "x"},],}',
    '{ // the "list [\n"value": [{"b": "x", /* } */ "a": null # it\'s {\n}]}',
    '{"value": [{"b": "x"\n"a": null}]}',
  ])('%j is restored', async (written) => {
    expect(await read(list, written)).toStrictEqual([{ b: 'x' }])
  })

  test.each([
    [list, "{'value': [{'b': 'it's }', 'a': null}]}", [{ b: "it's }" }]],
    [list, '{"value": [{"b": "a 5" nail}", "a": null}]}', [{ b: 'a 5" nail}' }]],
    [list, `{'value': [{'b': '", "a": null', 'a': null}]}`, [{ b: '", "a": null' }]],
    [
      list,
      '{"value":[{"b":"<think>","a":null},{"b":"</think>","a":null}]}',
      [{ b: '<think>' }, { b: '</think>' }],
    ],
    [z.object({ '{a:': maybe }), '{"{a:":null}', {}],
    [z.array(z.object({ value: z.number() })), '[{"value":1}]', [{ value: 1 }]],
    [z.array(z.object({ value: maybe })), '[{},{"value":"x"}]', [{}, { value: 'x' }]],
    [z.array(z.number()), 'As [1] says, it is {"value":[2]}', [2]],
    [z.string(), `{'value': 'a "b"'}`, 'a "b"'],
    [z.boolean(), "{'value': True}", true],
  ])('keeps the meaning of case %#', async (schema, written, value) => {
    expect(await read(schema, written)).toStrictEqual(value)
  })

  const found = finding.filter(([text, value]) => value?.a === 1 && text.includes('{"a": 1}'))
  test.each(found)('finds the answer where the parser does, in %j', async (text) => {
    const written = text.replaceAll('{"a": 1}', '{"a": 1, "b": null}')
    const schema = z.object({ a: z.number(), b: maybe })
    expect(await read(schema, written)).toStrictEqual({ a: 1 })
  })

  test('text with nothing to restore is never changed', () => {
    const piece = fc.constantFrom(...'{}[]"\'“”,:\\/*# \na1', '<think>', '</think>', '"a":')
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), (pieces) => {
        expect(restore(list, pieces)).toBe(pieces.join(''))
      }),
      { seed: 4, numRuns: 5000 },
    )
  })
})

test('a string is passed on as it arrives', () => {
  expect(editorFor(z.array(pair)).write('{"value":[{"a":null,"b":"He')).toBe('[{"b":"He')
})

test('endless whitespace is not hidden from the limits', () => {
  expect(editorFor(z.array(pair)).write(`{${' '.repeat(9000)}`)).toHaveLength(9001)
})

test('whatever a strict model writes comes back as the value that it stands for', () => {
  const node = z.object({
    a: maybe,
    n: z.number().nullable(),
    e: either.optional(),
    get kids() {
      return z.array(node).optional()
    },
  })
  const text = fc.string({ unit: fc.constantFrom(...'"\\{}[],: nul😀') })
  const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 })
  const { value } = fc.letrec((tie) => ({
    value: fc.record({
      a: optional(text),
      n: fc.option(fc.integer()),
      e: optional(
        fc.oneof(
          fc.record({ note: optional(text), kind: fc.constant('x') }),
          fc.record({ note: fc.option(text, { freq: 2 }), kind: fc.constant('y') }),
        ),
      ),
      kids: fc.option(fc.array(tie('value'), { maxLength: 2 }), { nil: undefined, maxDepth: 3 }),
    }),
  }))
  const schema = z.array(node)
  fc.assert(
    fc.property(fc.array(value, { maxLength: 3 }), fc.nat(2), fc.nat(200), (list, indent, cut) => {
      const written = JSON.stringify({ value: list }, (_key, it) => it ?? null, indent)
      const restored = restore(schema, [written.slice(0, cut), written.slice(cut)])
      expect(JSON.parse(restored)).toStrictEqual(JSON.parse(JSON.stringify(list)))
    }),
    { seed: 4, numRuns: 300 },
  )
})

describe('a null inside a union whose tag comes later', () => {
  const branch = (kind, note) =>
    z.object({ rows: z.array(z.object({ note })), kind: z.literal(kind) })
  const schema = z.array(z.union([branch('x', maybe), branch('y', z.string().nullable())]))

  test.each([
    ['x', '[{}]'],
    ['y', '[{"note":null}]'],
  ])('waits for the tag %s', (kind, rows) => {
    const written = `{"value":[{"rows":[{"note":null}],"kind":"${kind}"}]}`
    expect(restore(schema, [written])).toBe(`[{"rows":${rows},"kind":"${kind}"}]`)
    expect(restore(schema, [...written])).toBe(`[{"rows":${rows},"kind":"${kind}"}]`)
  })

  test('is kept if the tag never comes', () => {
    expect(restore(schema, ['{"value":[{"rows":[{"note":null}],"ki'])).toBe(
      '[{"rows":[{"note":null}],"ki',
    )
  })
})

describe('where the vendor may change the case of an enum', () => {
  const mood = z.enum(['calm', 'Tense', 'ab', 'AB'])

  test.each([
    [
      z.object({ a: mood, b: z.string() }),
      '{"a": "Calm", "b": "Calm"}',
      '{"a": "calm", "b": "Calm"}',
    ],
    [z.array(mood), '{"value":["tense","Ab","AB","uncalm"]}', '["Tense","Ab","AB","uncalm"]'],
    [mood, '{"value":"CALM"}', '"calm"'],
    [either, '{"value":{"note":null,"kind":"X"}}', '{"kind":"x"}'],
    [z.object({ a: z.union([mood, z.string()]) }), '{"a":"Calm"}', '{"a":"Calm"}'],
  ])('case %# gets the one option that matches', (schema, written, expected) => {
    for (const pieces of [[written], [...written]]) {
      const editor = editorFor(schema, { changesEnumCase: true })
      expect(pieces.map((piece) => editor.write(piece)).join('') + editor.flush()).toBe(expected)
    }
  })
})
