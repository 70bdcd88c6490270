import { spawnSync } from 'node:child_process'
import { copyFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test, vi } from 'vitest'
import { writeManual } from './testing/manual.js'
import { local, MANUAL_MODEL, models, root, tsc } from './testing/paths.js'

const folder = writeManual('examples')
const example = join(folder, 'example.js')
copyFileSync(join(root, 'examples/local-model/index.js'), example)

const node = (args, cwd) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' })
const offline = pathToFileURL(join(local, 'testing/offline.js')).href
const runExample = (args, cwd) => node(['--import', offline, example, ...args], cwd)

test('the manual, the example and types.ts compile against the built types', () => {
  const config = {
    extends: join(root, 'tsconfig.json'),
    compilerOptions: { paths: {}, checkJs: true, allowJs: true, moduleDetection: 'force' },
    include: ['*', join(local, 'types.ts')],
    exclude: [],
  }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config))
  const { stdout, status } = node([tsc, '--pretty', 'false'], folder)
  expect([stdout, status]).toEqual(['', 0])
})

test.each([
  ['main.ts', { title: expect.any(String), steps: expect.any(Array) }],
  ['by-hand.ts', { city: expect.any(String) }],
])("the manual's %s runs", async (name, result) => {
  vi.spyOn(console, 'log').mockImplementation(() => {})
  const { stream } = await import(join(folder, name))
  expect(await stream.done()).toEqual(result)
})

test.each([
  ['a relative folder', ['byte-fallback', 'stew'], models],
  ['a name', [MANUAL_MODEL, '--dtype', 'q4'], local],
])('the example takes %s', (_kind, args, cwd) => {
  const { stdout, stderr, status } = runExample(args, cwd)
  expect(stderr).toMatch(/Loading: 100% of \d+ MB\n/)
  expect(stdout).toMatch(
    /^.*\nDifficulty: (easy|medium|hard)\nMinutes: \d+\n(- .*\n)+\n\d+ tokens\n$/,
  )
  expect(status).toBe(0)
})

test('the example says what is wrong', () => {
  expect(runExample([])).toMatchObject({ status: 2, stderr: expect.stringMatching(/^Usage/) })
  const { stderr, status } = runExample(['no-such/model'])
  expect(stderr).toMatch(/did not load. Check its name/)
  expect(status).toBe(1)
})
