import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { EXAMPLES } from '../output/examples/index.ts'
import { compile } from './compile.ts'
import { componentSource } from './component-source.ts'

const root = fileURLToPath(new URL('../../../..', import.meta.url))

const SOURCES = [
  ...EXAMPLES.map(({ schema }) => schema),
  'z.string()',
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

test('a copied JSON Schema is read under the same draft as on the page', () => {
  const source = '{"$ref": "#/definitions/a", "definitions": {"a": {"type": "string"}}}'
  expect(componentSource(source, compile(source).schema)).toContain('"defaultTarget":"draft-7"')
})

test('the copied components pass a strict type check', () => {
  const folder = mkdtempSync(join(tmpdir(), 'fieldstream-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  const files = SOURCES.map((source, index) => {
    writeFileSync(join(folder, `${index}.tsx`), componentSource(source, compile(source).schema))
    return `${index}.tsx`
  })
  const compilerOptions = { types: ['node', 'vite/client'] }
  const config = { extends: join(root, 'tsconfig.json'), compilerOptions, files, include: [] }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config))

  const tsc = join(root, 'node_modules/typescript/bin/tsc')
  const { stdout, status } = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: 'utf8' })
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 })
})
