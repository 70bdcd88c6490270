import { expect, test } from 'vitest'
import { EXAMPLES } from '../output/examples/index.ts'
import { schemaIn } from './schema-file.ts'
import { compileLoaded } from './testing/compile-loaded.ts'
import { KINDS } from './testing/kinds.ts'

const nameFor = (kind) => (/zod|valibot|arktype|parts/.test(kind) ? 'dish.ts' : 'dish.txt')

test.each(KINDS)('a file with $kind is a schema, also under a title', async (each) => {
  for (const title of ['', 'Dishes (second draft)\n\n']) {
    const { source, isSurprise } = schemaIn(nameFor(each.kind), title + each.source)
    expect([(await compileLoaded(source)).understood, isSurprise]).toEqual([each.understood, false])
  }
})

test('code under another name is not run unasked', () => {
  expect(schemaIn('note.txt', 'z.object({})')).toEqual({ source: 'z.object({})', isSurprise: true })
})

test.each([
  ...EXAMPLES.map(({ output }) => output),
  '{"type": "object", "name": "Chair"}',
  '{"type": "Feature", "properties": {"name": "Lisbon", "type": "string"}}',
  '[{"type": "string", "gauge": 10}]',
  'Use this:\n```ts\nz.object({ a: z.string() })\n```',
  'Sorry, I cannot help.',
])('output is no schema: %#', (text) => {
  expect(schemaIn('reply.json', text)).toBeUndefined()
})
