import { spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  cpSync,
  existsSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The path of a file in the repository. */
export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

/** Vite's command line. */
export const VITE = inRepository('node_modules/vite/bin/vite.js')

/** An environment with none of the developer's keys, and none of Vitest's settings. */
export const BARE_ENV = {
  PATH: process.env.PATH,
  SystemRoot: process.env.SystemRoot,
  NO_COLOR: '1',
}

/** Serves `handler` on a free loopback port. */
export async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1')
  await once(server, 'listening')
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close() {
      server.closeAllConnections()
      server.close()
    },
  }
}

/** A checkout of its own, so that a test never meets the developer's .env, cache or dev server. */
function copyProject() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'fieldstream-')))
  const filter = (path) => !['node_modules', 'dist'].includes(basename(path))
  const files = ['README.md', 'package.json', 'tsconfig.json']
  for (const path of ['apps', 'docs', 'packages', 'scripts', ...files]) {
    cpSync(inRepository(path), join(folder, path), { recursive: true, filter })
  }
  // The playground's own packages go one level up, because Vite keeps its cache beside it.
  for (const [from, to] of [
    ['', ''],
    ['apps/playground/', 'apps'],
  ]) {
    const packages = inRepository(`${from}node_modules`)
    if (existsSync(packages)) symlinkSync(packages, join(folder, to, 'node_modules'), 'junction')
  }
  return folder
}

const API_ONLY = `import config from './vite.config.js'
export default { ...config, optimizeDeps: { noDiscovery: true }, server: { host: '127.0.0.1' } }`

/**
 * Starts the dev server as `npm start` does, with `dotenv` as its .env file if that is given. With
 * `isApiOnly` it spends no time on preparing pages.
 */
export async function startDevServer(dotenv, { isApiOnly = false } = {}) {
  const folder = copyProject()
  if (dotenv) writeFileSync(join(folder, '.env'), dotenv)
  if (isApiOnly) writeFileSync(join(folder, 'apps/playground/api.config.js'), API_ONLY)
  const config = isApiOnly ? 'api.config.js' : 'vite.config.js'
  const child = spawn(process.execPath, [VITE, '--port', '0', '--config', config], {
    cwd: join(folder, 'apps/playground'),
    env: BARE_ENV,
    stdio: ['pipe', 'pipe', 'inherit'],
  })

  let log = ''
  const url = await new Promise((resolve, reject) => {
    child.on('exit', () => reject(new Error(`The dev server stopped:\n${log}`)))
    child.stdout.on('data', (data) => {
      log += data
      const [, found] = /Local: +(\S+)\s/.exec(log) ?? []
      if (found) resolve(found)
    })
  })
  return {
    url,
    folder,
    async close() {
      child.kill()
      await once(child, 'exit')
      rmSync(folder, { recursive: true })
    },
  }
}
