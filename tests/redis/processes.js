// The Redis and app servers of the tests and the benchmark, each a process on a free loopback port.
import { execFile, fork, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'

async function freePort() {
  const server = createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

async function kill(child, signal = 'SIGKILL') {
  if (child.kill(signal)) await once(child, 'exit')
}

function launchRedis(args) {
  const child = spawn('redis-server', args, { stdio: ['ignore', 'pipe', 'inherit'] })
  return new Promise((resolve, reject) => {
    let log = ''
    child.stdout.on('data', (chunk) => {
      log += chunk
      if (log.includes('Ready to accept')) resolve(child)
    })
    child.on('error', (cause) => reject(new Error('Install redis-server to run this.', { cause })))
    child.on('exit', () => reject(new Error(`redis-server ended:\n${log}`)))
  })
}

/** Starts a Redis that keeps nothing on disk, unless `settings` say so. */
export async function startRedis(settings = {}) {
  const dir = mkdtempSync(join(tmpdir(), 'fieldstream-redis-'))
  const port = await freePort()
  const all = Object.entries({ bind: '127.0.0.1', port, dir, save: '', ...settings })
  const args = all.flatMap(([name, value]) => [`--${name}`, `${value}`])
  let child = await launchRedis(args)
  return {
    port,
    async cli(...words) {
      const command = ['-h', '127.0.0.1', '-p', port, ...words].map(String)
      return (await promisify(execFile)('redis-cli', command)).stdout.trim()
    },
    async restart(away) {
      await kill(child, 'SIGTERM')
      await sleep(away)
      child = await launchRedis(args)
    },
    async close() {
      await kill(child)
      rmSync(dir, { recursive: true })
    },
  }
}

/** Starts a cluster of three, and resolves to its nodes. */
export async function startCluster() {
  const nodes = []
  while (nodes.length < 3) {
    nodes.push(await startRedis({ 'cluster-enabled': 'yes', 'cluster-port': await freePort() }))
  }
  const addresses = nodes.map(({ port }) => `127.0.0.1:${port}`)
  await nodes[0].cli('--cluster', 'create', ...addresses, '--cluster-yes')
  for (const node of nodes) {
    while (!(await node.cli('cluster', 'info')).includes('cluster_state:ok')) await sleep(100)
  }
  return nodes
}

/** How many commands `redis` has run, with those inside scripts. */
export async function countCommands(redis) {
  const calls = (await redis.cli('info', 'commandstats')).matchAll(/:calls=(\d+)/g)
  return [...calls].reduce((sum, [, count]) => sum + Number(count), 0)
}

/** Starts server.js, with a client of `library` for one Redis or for a cluster's `nodes`. */
export async function startServer(library, nodes) {
  const args = [library, ...nodes.map(({ port }) => `${port}`)]
  const child = fork(new URL('server.js', import.meta.url), args, { execArgv: ['--expose-gc'] })
  const url = await new Promise((resolve, reject) => {
    child.once('message', resolve).once('exit', () => reject(new Error('The server ended.')))
  })
  return {
    url,
    signal: (signal) => child.kill(signal),
    /** Its heap in bytes, and by stream id what `onError` was told. */
    report: async () => (await fetch(`${url}report`)).json(),
    close: () => kill(child),
  }
}
