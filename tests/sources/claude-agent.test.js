import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { query } from '@anthropic-ai/claude-agent-sdk'
import { fromClaudeAgent } from 'fieldstream/sources'
import { expect, onTestFinished, test, vi } from 'vitest'
import {
  ANSWERING,
  abortWhenStalled,
  agents,
  answered,
  KEY,
  LOOKING,
  readTurn,
  schema,
} from './testing/vendor.js'

const messages = agents.claudeAgent([LOOKING, ANSWERING])

function start(printed) {
  const home = mkdtempSync(join(tmpdir(), 'fieldstream-'))
  vi.stubEnv('CLAUDE_CONFIG_DIR', home)
  const env = { MESSAGES: JSON.stringify(printed), ANTHROPIC_API_KEY: KEY, CLAUDE_CONFIG_DIR: home }
  const cli = spawn(process.execPath, [join(import.meta.dirname, 'testing/claude-cli.js')], { env })
  onTestFinished(() => {
    cli.kill()
    rmSync(home, { recursive: true })
  })
  const options = { env, cwd: home, settingSources: [], spawnClaudeCodeProcess: () => cli }
  return { source: fromClaudeAgent(query({ prompt: 'Go', options })), exited: once(cli, 'exit') }
}

test('a query gives a whole turn', async () => {
  expect(await readTurn(start(messages).source, { schema })).toEqual(answered())
})

test('aborting ends the process while the query waits', async () => {
  const last = messages.findIndex((message) => JSON.stringify(message).includes('"Let m"'))
  const { source, exited } = start(messages.slice(0, last + 1))
  await abortWhenStalled(source)
  await exited
})
