import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseSync, Visitor } from 'vite'
import { expect, test } from 'vitest'
import manifest from '../package.json' with { type: 'json' }

const root = fileURLToPath(new URL('..', import.meta.url))
const SCHEMA_TYPES = '@standard-schema/spec'
const PUBLIC_ENTRIES = Object.keys(manifest.exports).map((path) => `fieldstream${path.slice(1)}`)

const SDKS = {
  anthropic: ['@anthropic-ai/sdk'],
  google: ['@google/genai'],
  ollama: ['ollama'],
  openai: ['openai'],
  transformers: ['@huggingface/transformers', '@mlc-ai/web-xgrammar'],
}

/** For each folder, whether a file in it may import a package. Paths may never leave the folder. */
const RULES = {
  'packages/core/src': (name) => ['jsonrepair', 'eventsource-parser'].includes(name),
  'packages/react/src': (name) => ['fieldstream', '@fieldstream/view', 'react'].includes(name),
  'packages/providers/src': (name, file) =>
    name === 'fieldstream' || SDKS[file.split(/[\\/]/)[0]]?.includes(name),
  'apps/playground': (name) => PUBLIC_ENTRIES.includes(name) || !/^@?fieldstream/.test(name),
}

function importsOf(file, code) {
  const imports = []
  const add = ({ source, importKind, exportKind, type }) => {
    const isType = type === 'TSImportType' || (importKind ?? exportKind) === 'type'
    if (source?.value) imports.push({ name: source.value, isType })
  }
  new Visitor({
    ImportDeclaration: add,
    ImportExpression: add,
    ExportAllDeclaration: add,
    ExportNamedDeclaration: add,
    TSImportType: add,
  }).visit(parseSync(file, code).program)
  return imports
}

function strayImports(folder, file, code) {
  const isAllowed = ({ name, isType }) => {
    if (name.startsWith('.')) return !relative('.', join(dirname(file), name)).startsWith('..')
    return (isType && name === SCHEMA_TYPES) || RULES[folder](name, file)
  }
  return importsOf(file, code)
    .filter((each) => !isAllowed(each))
    .map(({ name }) => `${file} imports ${name}`)
}

test.each(Object.keys(RULES))('%s imports only what its layer may', (folder) => {
  const files = readdirSync(join(root, folder), { recursive: true }).filter(
    (file) => /\.tsx?$/.test(file) && !/\.test[.-]|\b(testing|node_modules|dist)[\\/]/.test(file),
  )
  const read = (file) => readFileSync(join(root, folder, file), 'utf8')
  expect(files.length).toBeGreaterThan(0)
  expect(files.flatMap((file) => strayImports(folder, file, read(file)))).toEqual([])
})

test.each([
  ['packages/core/src', "import { z } from 'zod'"],
  ['packages/core/src', "import '@standard-schema/spec'"],
  ['packages/core/src', "await import('node:fs')"],
  ['packages/core/src', "type Node = import('react').ReactNode"],
  ['packages/react/src', "export * from '../../../core/src/index.ts'"],
  ['packages/providers/src', "export type { OpenAI } from 'openai'"],
  ['apps/playground', "import '@fieldstream/core/src/index.ts'"],
])('in %s, %s is caught', (folder, code) => {
  expect(strayImports(folder, 'google/file.ts', code)).toHaveLength(1)
})
