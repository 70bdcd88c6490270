import { type } from 'arktype'
import { toStrictJsonSchema } from 'openai/lib/transform'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { STRUCTURED } from '../anthropic/dialect.ts'
import { GEMINI } from '../google/dialect.ts'
import { STRICT } from '../openai/dialect.ts'
import { convertSchema } from './convert.ts'
import { toJsonSchema } from './json-schema.ts'

const convert = (schema, dialect) => convertSchema(toJsonSchema({ schema }), dialect).schema
const member = (schema, dialect) => convert(z.object({ a: schema }), dialect).properties.a

const tree = z.object({
  name: z.string(),
  get kids() {
    return z.array(tree)
  },
})

describe("OpenAI's strict mode", () => {
  test.each(
    Object.entries({
      optional: z.object({
        a: z.enum(['x']).optional().describe('A'),
        b: z.int().default(1),
        c: tree.optional(),
      }),
      union: z.discriminatedUnion('k', [
        z.object({ k: z.literal(1) }),
        z.object({ k: z.literal(2), a: z.url().optional() }),
      ]),
      tuple: z.object({ a: z.tuple([z.string(), z.number()], z.boolean()) }),
      intersection: z.intersection(
        z.object({ a: z.string() }),
        z.union([z.object({ b: z.null() }), z.object({ c: z.email() })]),
      ),
      'known keys': z.partialRecord(z.enum(['a', 'b']), z.number()),
      recursive: tree,
      'recursive list': z.lazy(() => z.array(tree)),
      named: z.object({ a: z.string().meta({ id: 'a/b c' }).describe('A'), b: z.coerce.date() }),
      scalar: z.string().min(3),
      arktype: type({ a: 'string.email', 'b?': 'number > 3', c: '("x" | "y")[]' }),
    }),
  )("the SDK's own check finds nothing to change in: %s", (_name, schema) => {
    const sent = convert(schema, STRICT)
    expect(toStrictJsonSchema(structuredClone(sent))).toEqual(sent)
  })

  test('an optional member becomes nullable, once', () => {
    const nullable = { anyOf: [{ type: 'string' }, { type: 'null' }] }
    expect(member(z.string().optional().describe('A'), STRICT)).toEqual({
      description: 'A',
      ...nullable,
    })
    expect(JSON.stringify(member(z.string().nullish(), STRICT)).match(/null/g)).toHaveLength(1)
  })

  test('a wrapped root that refers to itself moves to $defs', () => {
    const root = { type: 'array', items: { $ref: '#' } }
    const list = { type: 'array', items: { $ref: '#/$defs/root' } }
    expect(convertSchema(root, STRICT).schema).toMatchObject({
      properties: { value: list },
      $defs: { root: list },
    })
  })

  test('draft 7 is read too', () => {
    const root = {
      $ref: '#/definitions/a',
      definitions: {
        a: {
          properties: { b: { type: 'array', items: [{ $ref: '#/definitions/c' }] } },
          required: ['b'],
        },
        c: { type: 'null' },
      },
    }
    expect(convertSchema(root, STRICT).schema).toMatchObject({
      type: 'object',
      properties: { b: { items: { $ref: '#/$defs/c' } } },
      $defs: { c: { type: 'null' } },
    })
  })
})

test.each([
  [STRICT, z.number().min(1).lt(9), { minimum: 1, exclusiveMaximum: 9 }],
  [STRICT, z.url(), { description: '(format: "uri")' }],
  [STRICT, z.string().regex(/(?!a)b/), { description: '(pattern: "(?!a)b")' }],
  [STRICT, z.int(), {}],
  [STRUCTURED, z.number().min(1).describe('Age'), { description: 'Age\n(minimum: 1)' }],
  [STRUCTURED, z.email(), { format: 'email' }],
  [
    STRUCTURED,
    z.array(z.null()).min(1).max(3),
    { items: { type: 'null' }, minItems: 1, description: '(maxItems: 3)' },
  ],
  [STRUCTURED, z.array(z.null()).min(2), { items: { type: 'null' }, description: '(minItems: 2)' }],
  [GEMINI, z.literal('x'), { enum: ['x'] }],
  [GEMINI, z.literal(true), { description: '(const: true)' }],
  [GEMINI, z.string().max(3), { description: '(maxLength: 3)' }],
])('constraints are kept or described (%#)', (dialect, schema, expected) => {
  const { type: _type, ...constraints } = member(schema, dialect)
  expect(constraints).toEqual(expected)
})

test('members may be named like keywords', () => {
  const names = ['type', '$ref', 'oneOf', 'pattern', 'default', 'id']
  const schema = z.object(Object.fromEntries(names.map((name) => [name, z.string()])))
  for (const dialect of [STRICT, STRUCTURED, GEMINI]) {
    expect(Object.keys(convert(schema, dialect).properties)).toEqual(names)
  }
})

describe('Gemini', () => {
  test('keeps records, tuples and list roots', () => {
    expect(convert(z.array(z.record(z.string(), z.tuple([z.null()]))), GEMINI)).toMatchObject({
      type: 'array',
      items: { additionalProperties: { prefixItems: [{ type: 'null' }] } },
    })
  })

  test('a member that closes a cycle is asked for in words', () => {
    for (const node of [
      convert(tree, GEMINI),
      Object.values(convert(z.array(tree), GEMINI).$defs)[0],
    ]) {
      expect(node.required).toEqual(['name'])
      expect(node.properties.kids.description).toMatch(/Always/)
    }
  })
})

test.each([
  [STRICT, z.record(z.string(), z.number()), ['rows', '*', 'a']],
  [STRICT, z.unknown(), ['rows', '*', 'a']],
  [STRICT, z.array(z.any()), ['rows', '*', 'a', '*']],
  [STRUCTURED, z.looseObject({}), ['rows', '*', 'a']],
  [STRUCTURED, tree, ['rows', '*', 'a', 'kids', '*']],
  [GEMINI, z.union([z.null(), z.tuple([z.bigint()])]).optional(), ['rows', '*', 'a', 0]],
])('what cannot be expressed names its path (%#)', (dialect, a, path) => {
  expect(() => convert(z.object({ rows: z.array(z.object({ a })) }), dialect)).toThrow(
    expect.objectContaining({ path, message: expect.stringContaining(`"${path.join('.')}"`) }),
  )
})

test('a reference to elsewhere is refused', () => {
  const root = { type: 'object', properties: { a: { $ref: 'other.json' } } }
  expect(() => convertSchema(root, GEMINI)).toThrow(/"a".*other.json/)
})
