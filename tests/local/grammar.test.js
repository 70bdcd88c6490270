import { random } from '@huggingface/transformers'
import { beforeAll, describe, expect, test } from 'vitest'
import { z } from 'zod'
import { failureOf, KINDS, load, wanting } from './testing/load.js'

const tree = z.object({
  id: z.int(),
  get next() {
    return tree.nullable()
  },
})
const shape = z.discriminatedUnion('is', [
  z.object({ is: z.literal('dot') }),
  z.object({ is: z.literal('box'), side: z.number() }),
])
const both = z.intersection(z.object({ a: z.null() }), z.object({ b: z.null() }))

/** A name, a schema, replies that the grammar must admit, and replies that it must not. */
const CASES = [
  ['a string', z.string(), ['""', '"a\\"b\\n\\u00e9 é😀"'], ['"a\nb"', '"\\x"', '1']],
  ['a least length', z.string().min(2), ['"a\\n"', '"\\"é\\" 😀\\\\"'], ['"a"', '"a\tb"']],
  ['a most length', z.string().max(3), ['""', '"é\\"汤"'], ['"abcd"']],
  ['a long length', z.string().min(40).max(500), [`"${'ab '.repeat(20)}"`], ['""']],
  ['a start', z.string().startsWith('a'), ['"a"', '"a \\"b\\""'], ['"ba"', '"a"b"']],
  ['a middle', z.string().includes('b.'), ['"b."', '"ab.\\nc"'], ['"abc"']],
  ['an end', z.string().regex(/b\$$/), ['"ab$"'], ['"b$c"']],
  ['a negated class', z.string().lowercase(), ['"é \\"a\\""'], ['"A"', '"a"b"']],
  ['spaces', z.string().regex(/^[a-z\s]+$/), ['"a b\\n"'], ['"a\n"', '"1"', '"汤"']],
  ['a class beyond ASCII', z.string().regex(/^[é\u4e00-\u9fa5]+$/), ['"é汤"'], ['"a"']],
  ['letters beyond ASCII', z.string().regex(/^é\u00fc😀$/), ['"éü😀"'], ['"éü汤"']],
  ['a loose hyphen', z.string().regex(/^[\w-.]+$/), ['"a-b.c"'], ['"a,"']],
  ['a quote in a pattern', z.string().regex(/^"\\\d$/), ['"\\"\\\\1"'], ['""\\1"']],
  ['alternatives', z.string().regex(/^a$|^b+$/), ['"a"', '"bb"'], ['"ab"']],
  ['half-anchored alternatives', z.string().regex(/^a|b$/), ['"ax"', '"xb"'], ['"xa"', '"bx"']],
  ['base64', z.base64(), ['""', '"YQ=="'], ['"Y"']],
  ['e-mail', z.email(), ['"a.b@example.org"'], ['"a@b"']],
  ['a URL', z.url(), ['"https://example.org/a?b=c"', '"https://a.de/Köln|1"'], ['"soup"']],
  ['a time', z.iso.datetime(), ['"2024-02-29T10:00:00Z"'], ['"2023-02-29T10:00:00Z"']],
  ['a duration', z.iso.duration(), ['"P1DT2H"'], ['"1 day"']],
  ['an enum', z.enum(['a"b', 'é\\']), ['"a\\"b"', '"é\\\\"'], ['"a"']],
  [
    'slashes in an enum',
    z.enum(['UI/UX', 'a', '(é/"\\.']),
    ['"UI/UX"', '"a"', '"(é/\\"\\\\."'],
    ['"UI"', '"UI/U"'],
  ],
  ['a slash in a literal', z.literal('text/html'), ['"text/html"'], ['"text/htm"']],
  ['a slash in a key', z.object({ 'km/h': z.int() }), ['{"km/h": 1}'], ['{"km": 1}']],
  ['another format', z.string().meta({ format: 'uri-reference' }), ['"../Köln"'], ['1']],
  ['a small range', z.int().min(0).max(120), ['0', '120'], ['121', '-1', '1.5']],
  ['multiples', z.int().gt(0).lt(20).multipleOf(5), ['5', '15'], ['0', '7', '20']],
  ['a wide range', z.int().min(-5).max(99999), ['-5', '99999'], ['-6', '100000']],
  ['a negative minimum', z.int().min(-5), ['-5', '12345'], ['0.5']],
  ['a positive integer', z.int().positive(), ['1', '500'], ['0', '-1']],
  ['a positive number', z.number().positive(), ['0.5', '1e-9'], ['"1"']],
  ['a range round 0', z.number().min(-1).max(1), ['-0.5', '0.5'], ['null']],
  ['a fraction', z.number().gt(0).lt(0.5), ['0.25'], ['2', '-1']],
  ['a list', z.array(z.null()).min(1).max(2), ['[null]'], ['[]', '[null, null, null]']],
  ['a tuple', z.tuple([z.int(), z.string()]), ['[1, "a"]'], ['[1]', '["a", 1]', '[1, "a", 2]']],
  ['a short tuple', z.tuple([z.int(), z.int().optional()]), ['[1]', '[1, 2]'], ['[]', '[1, 2, 3]']],
  ['a tuple that may be empty', z.tuple([z.int().optional()]), ['[]', '[1]'], ['[1, 2]']],
  ['a tuple with a rest', z.tuple([z.null()], z.int()), ['[null]', '[null, 1]'], ['[null, null]']],
  ['a record', z.record(z.string().min(1), z.int()), ['{}', '{"a": 1, "b": 2}'], ['{"a": "b"}']],
  ['an object', z.object({ é: z.int().optional() }), ['{}', '{"é": 1}'], ['{"b": 1}']],
  ['an empty object', z.object({}), ['{}'], ['{"a": 1}']],
  ['a loose object', z.looseObject({ a: z.int() }), ['{"a": 1, "b": [2]}'], ['{"b": 1}']],
  ['a union', shape, ['{"is": "dot"}', '{"is": "box", "side": 1}'], ['{"is": "box"}']],
  ['an intersection', both, ['{"a": null, "b": null}'], ['{"a": null}']],
  ['recursion', tree, ['{"id": 1, "next": {"id": 2, "next": null}}'], ['{"id": 1, "next": {}}']],
  ['anything', z.any(), ['{"a": [1, true]}', '"a"'], ['{a}']],
]

describe.each(KINDS)('with a %s vocabulary', (kind) => {
  let tokenizer, provider
  beforeAll(async () => {
    ;({ tokenizer, provider } = await load(kind))
  })

  test.each(CASES)('%s', async (_name, schema, admitted, refused) => {
    const writing = (text) =>
      provider.streamObject({ schema, prompt: 'Go', providerOptions: wanting(tokenizer, text) })
    for (const text of admitted) {
      const stream = writing(text)
      await failureOf(stream)
      expect([stream.text, stream.error]).toEqual([text, undefined])
    }
    for (const text of refused) {
      const stream = writing(text)
      await failureOf(stream)
      // A text that is only the start of a right one is refused by not letting it stop there.
      expect(stream.text === text && stream.error?.code !== 'truncated', text).toBe(false)
    }
  })

  test('random replies in each format are valid', async () => {
    const schema = z.object({
      id: z.uuid(),
      day: z.iso.date(),
      code: z.string().min(2).max(5),
      shape: z.literal([1, 'a', null]),
    })
    for (let seed = 0; seed < 5; seed++) {
      random.seed(seed)
      const stream = provider.streamObject({ schema, prompt: 'Go', strict: true })
      expect(await stream.done()).toEqual(JSON.parse(stream.text))
    }
  })
})
