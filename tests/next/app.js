import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, renameSync } from 'node:fs'
import { basename, join } from 'node:path'
import { env, root, run } from '../package/sandbox.js'

const NEXT = 'node_modules/next/dist/bin/next'
const GENERATED = ['node_modules', '.next', 'next-env.d.ts']

env.NEXT_TELEMETRY_DISABLED = '1'

/** Installs and builds the example in `folder`, with the packed library and the wrong ways. */
export async function buildApp(folder) {
  const filter = (path) => !GENERATED.includes(basename(path))
  cpSync(join(root, 'examples/next'), folder, { recursive: true, filter })
  cpSync(join(root, 'tests/next/wrong'), join(folder, 'app/wrong'), { recursive: true })
  renameSync(join(folder, 'chat/stand-in.ts'), join(folder, 'chat/script.ts'))
  cpSync(join(root, 'tests/next/stand-in.ts'), join(folder, 'chat/stand-in.ts'))
  const tarball = await run(root, 'npm', 'pack', '--silent', '--pack-destination', folder)
  await run(folder, 'npm', 'pkg', 'set', `dependencies.fieldstream=file:${tarball.trim()}`)
  const quickly = ['--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund']
  await run(folder, 'npm', 'install', ...quickly)
  await run(folder, process.execPath, NEXT, 'build')
}

/** Serves the app built in `folder` on a free loopback port. Its model reports to `testUrl`. */
export async function startApp(folder, testUrl) {
  const child = spawn(process.execPath, [NEXT, 'start', '-H', '127.0.0.1', '-p', '0'], {
    cwd: folder,
    env: { ...env, TEST_URL: testUrl },
  })
  const exited = once(child, 'exit')
  let log = ''
  const url = await new Promise((resolve, reject) => {
    exited.then(() => reject(new Error(`Next stopped:\n${log}`)), reject)
    for (const output of [child.stdout, child.stderr]) {
      output.on('data', (data) => {
        log += data
        const [, found] = /Local: +(\S+)\s/.exec(log) ?? []
        if (found) resolve(found)
      })
    }
  })
  return {
    url,
    async close() {
      child.kill()
      await exited
    },
  }
}
