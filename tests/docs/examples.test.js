import { spawnSync } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { pages, readNodes, root } from './pages.js'

const EXTENSIONS = new Map(Object.entries({ ts: 'ts', typescript: 'ts', tsx: 'tsx' }))
const folder = join(root, 'tests/docs/dist')

function examplesOf(page) {
  return readNodes(page)
    .filter(({ type, lang }) => type === 'code' && EXTENSIONS.has(lang))
    .map(({ lang, value, position }) => ({
      page,
      extension: EXTENSIONS.get(lang),
      // Blank lines in front give each error the line number that it has in the page.
      code: '\n'.repeat(position.start.line) + value,
    }))
}

/** The compiler's errors, with each example compiled as a module of its own. */
function typeCheck(examples) {
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder)
  const files = examples.map(({ code, extension }, index) => {
    writeFileSync(join(folder, `${index}.${extension}`), code)
    return `${index}.${extension}`
  })
  const compilerOptions = {
    moduleDetection: 'force',
    noUnusedLocals: false,
    noUnusedParameters: false,
    types: ['node', 'vite/client'],
  }
  const config = { extends: '../../../tsconfig.json', compilerOptions, files, include: [] }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config))
  const tsc = join(root, 'node_modules/typescript/bin/tsc')
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], {
    cwd: folder,
    encoding: 'utf8',
  })
  if (status === 0) return ''
  const errors = stdout.replace(/^(\d+)\.tsx?/gm, (_, index) => examples[index].page)
  return errors + stderr || `tsc exited with ${status}`
}

test('every example in the manual compiles', () => {
  // `npm run test:local` checks that page, with the heavy packages that it needs.
  const examples = pages.filter((page) => page !== 'docs/local-models.md').flatMap(examplesOf)
  expect(examples.length).toBeGreaterThan(0)
  expect(typeCheck(examples)).toBe('')
})

test('an example with a mistyped path is caught', () => {
  const code = `import { createStream } from 'fieldstream'
    import { z } from 'zod'
    createStream({ schema: z.object({ title: z.string() }) }).field('titel')`
  expect(typeCheck([{ page: 'page.md', extension: 'ts', code }])).toMatch(/^page\.md\(3,.*titel/)
})
