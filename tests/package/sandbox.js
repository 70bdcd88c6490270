import { execFile } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { afterAll } from 'vitest'

export const root = fileURLToPath(new URL('../..', import.meta.url))

/** A user's environment: without the checkout's tools on PATH, or the test runner's settings. */
export const env = {
  ...process.env,
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
  NODE_ENV: undefined,
  NO_COLOR: '1',
}

/** Resolves to a command's output, or rejects with it. */
export async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`)
  }
}

/** A folder outside the checkout, which is removed after the file's tests. */
export function createSandbox() {
  const folder = mkdtempSync(join(tmpdir(), 'fieldstream-'))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Makes `folder` the clone that a user would get if the working tree were committed. */
export async function cloneWorkingTree(folder) {
  const files = await run(
    root,
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  )
  for (const file of files.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file))
  }
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false']
  const git = (...args) => run(folder, 'git', ...settings.flatMap((each) => ['-c', each]), ...args)
  await git('init')
  await git('add', '.')
  await git('commit', '--message', 'Snapshot')
}
