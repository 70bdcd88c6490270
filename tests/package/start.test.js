import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { expect, onTestFinished, test } from 'vitest'
import { cloneWorkingTree, createSandbox, env } from './sandbox.js'

const clone = createSandbox()

/** Resolves to the address that `npm start` prints. */
function start() {
  // In a process group of its own, so that the server ends with npm.
  const child = spawn('npm', ['start'], { cwd: clone, env, detached: true, stdio: 'pipe' })
  const closed = once(child, 'close')
  onTestFinished(async () => {
    if (child.exitCode === null) process.kill(-child.pid)
    await closed
  })
  return new Promise((resolve, reject) => {
    let output = ''
    const read = (chunk) => {
      output += chunk
      const address = output.match(/http:\/\/(127\.0\.0\.1|localhost):\d+\//)
      if (address) resolve(address[0])
    }
    child.stdout.on('data', read)
    child.stderr.on('data', read)
    closed.then(() => reject(new Error(`npm start ended:\n${output}`)), reject)
  })
}

test('npm start on a fresh clone installs what is missing and serves the playground', async () => {
  await cloneWorkingTree(clone)
  const address = await start()
  const page = await (await fetch(address)).text()
  expect(page).toMatch(/<title>.*Fieldstream/)

  const [, script] = page.match(/<script[^>]* src="([^"]+\.tsx)"/)
  const response = await fetch(new URL(script, address))
  expect([response.status, response.headers.get('content-type')]).toEqual([200, 'text/javascript'])
})
