// The reports beside this file are the public API. After a change that is meant: `npm run api`.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor'
import { beforeAll, describe, expect, test } from 'vitest'
import manifest from '../package.json' with { type: 'json' }

const root = fileURLToPath(new URL('..', import.meta.url))
const scratch = join(root, 'api/dist')

const entries = Object.entries(manifest.exports)
  .filter(([, target]) => target.endsWith('.js'))
  .map(([subpath, target]) => ({
    name: subpath.slice(2).replace('/', '-') || 'core',
    types: join(root, target.replace(/\.js$/, '.d.ts')),
  }))

function configure({ name, types }) {
  const compilerOptions = { strict: true, module: 'preserve', target: 'es2022', skipLibCheck: true }
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: scratch,
        reportTempFolder: scratch,
        // A type that an export only refers to is part of the API too.
        includeForgottenExports: true,
      },
    },
  })
}

/** An entry's declarations, each with the notes that API Extractor puts above it. */
function extract(entry, compilerState) {
  const messageCallback = (message) => {
    message.handled = message.logLevel !== 'error'
  }
  const { errorCount } = Extractor.invoke(configure(entry), {
    compilerState,
    messageCallback,
    localBuild: true,
  })
  if (errorCount) throw new Error(`The declarations of ${entry.name} could not be read.`)
  const report = readFileSync(join(scratch, `${entry.name}.api.md`), 'utf8')
  return report.slice(report.indexOf('```ts') + 5, report.lastIndexOf('```')).split('\n\n')
}

const withoutNotes = (declaration) => declaration.replace(/^ *\/\/.*\n?/gm, '').trim()

let compilerState
let inCore
beforeAll(() => {
  const core = entries.find(({ name }) => name === 'core')
  const others = entries.filter((entry) => entry !== core)
  const additionalEntryPoints = others.map(({ types }) => types)
  compilerState = CompilerState.create(configure(core), { additionalEntryPoints })
  inCore = extract(core, compilerState).map((each) => withoutNotes(each).replace(/^export /, ''))
})

describe.each(entries)('the $name entry', (entry) => {
  let declarations
  beforeAll(() => {
    declarations = extract(entry, compilerState)
  })

  test('is as its report says', async () => {
    const own = declarations
      .map(withoutNotes)
      .filter((each) => each && (entry.name === 'core' || !inCore.includes(each)))
    await expect(`${own.join('\n\n')}\n`).toMatchFileSnapshot(`${entry.name}.api.txt`)
  })

  test('has no `any`', () => {
    expect(declarations.map(withoutNotes).filter((each) => /\bany\b/.test(each))).toEqual([])
  })

  test('documents every export', () => {
    const isUndocumented = (each) => /^\/\/ @public \(undocumented\)\nexport /m.test(each)
    expect(declarations.filter(isUndocumented)).toEqual([])
  })
})

test('no entry that has a report is gone', () => {
  const reports = readdirSync(join(root, 'api')).filter((name) => name.endsWith('.api.txt'))
  expect(entries.map(({ name }) => `${name}.api.txt`)).toEqual(expect.arrayContaining(reports))
})
