import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { EXAMPLES } from '../output/examples/index.ts'
import { componentSource } from './component-source.ts'
import { compileLoaded } from './testing/compile-loaded.ts'
import { KINDS } from './testing/kinds.ts'

async function copyOf(source) {
  const { schema, module } = await compileLoaded(source)
  return componentSource(schema, module)
}

const root = fileURLToPath(new URL('../../../..', import.meta.url))

const SOURCES = [
  ...EXAMPLES.map(({ schema }) => schema),
  ...KINDS.map(({ source }) => source),
  'z.string()',
  'z.object({ a: z.object({ rows: z.array(z.object({ n: z.int() })), code: z.string() }).optional() })',
  'z.array(z.object({ tags: z.array(z.string()), rows: z.array(z.object({ n: z.int() })) }))',
  'z.array(z.object({ a: z.string() }))',
  'z.object({})',
  'z.object({ "a.b": z.string(), \'"/><script>{x}\': z.string(), "": z.int(), 0: z.boolean() })',
  'z.object({ a: z.object({ b: z.array(z.array(z.int())).optional() }).nullable(), r: z.record(z.string(), z.int()) })',
  'z.object({ pair: z.tuple([z.string(), z.int()]), when: z.string().transform((it) => it.length) })',
  "z.discriminatedUnion('type', [z.object({ type: z.literal('a'), a: z.string() }), z.object({ type: z.literal('b') })])",
  'const node = z.object({ name: z.string(), get children() { return z.array(node) } })',
  "const streamOptions = z.enum(['a'])\nconst StreamedAnswer = z.object({ streamOptions })",
  '{"$ref": "#/definitions/a", "definitions": {"a": {"type": "string"}}}',
  'const stream = z.object({ error: z.string() })',
  '{"type": "object", "properties": {"a": {"type": "string", "description": "`*/ </script>"}}}',
]

test('a copied JSON Schema is read under the same draft as on the page', async () => {
  const source = '{"$ref": "#/definitions/a", "definitions": {"a": {"type": "string"}}}'
  expect(await copyOf(source)).toContain('"defaultTarget":"draft-7"')
})

test('the copied components pass a strict type check', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'fieldstream-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  const files = (await Promise.all(SOURCES.map(copyOf))).map((copy, index) => {
    writeFileSync(join(folder, `${index}.tsx`), copy)
    return `${index}.tsx`
  })
  // A person's own enum is copied as it is.
  const compilerOptions = { types: ['node', 'vite/client'], erasableSyntaxOnly: false }
  const config = { extends: join(root, 'tsconfig.json'), compilerOptions, files, include: [] }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config))

  const tsc = join(root, 'node_modules/typescript/bin/tsc')
  const { stdout, status } = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: 'utf8' })
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 })
})
