import { expect, test } from 'vitest'
import { EXAMPLES } from '../output/examples/index.ts'
import { compile } from './compile.ts'
import { sampleOf } from './sample.ts'

test.each([
  ...EXAMPLES.map(({ schema }) => schema),
  'z.object({ a: z.email(), b: z.uuid(), c: z.iso.datetime(), d: z.url(), e: z.iso.time() })',
  'z.tuple([z.number().gt(0).lt(1), z.int().min(100).multipleOf(7), z.int().negative()])',
  'z.object({ short: z.string().max(4), long: z.string().min(90), five: z.array(z.null()).length(5) })',
  "z.array(z.discriminatedUnion('is', [z.object({ is: z.literal('a') }), z.object({ is: z.literal('b'), n: z.int() })]))",
  "z.object({ any: z.record(z.string(), z.int()), both: z.record(z.enum(['x', 'y']), z.boolean()) })",
  'const node = z.object({ get children() { return z.array(node) }, get next() { return node.nullable() } })',
])('a sample is valid for schema %#', (source) => {
  const { schema, jsonSchema } = compile(source)
  expect(schema.safeParse(JSON.parse(sampleOf(jsonSchema))).error).toBeUndefined()
})

test('a list shows every branch of a union', () => {
  const { jsonSchema } = compile(
    'z.array(z.union([z.object({ a: z.int() }), z.object({ b: z.int() })]))',
  )
  expect(JSON.parse(sampleOf(jsonSchema)).flatMap(Object.keys)).toEqual(['a', 'b', 'a'])
})
