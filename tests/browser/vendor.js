import { once } from 'node:events'
import { json } from 'node:stream/consumers'
import { afterAll, beforeAll, expect } from 'vitest'
import { serve, startDevServer } from './servers.js'
import { press } from './tab.js'

const event = (data) => `data: ${JSON.stringify(data)}\n\n`
const chunk = (delta, finish_reason) =>
  event({ object: 'chat.completion.chunk', choices: [{ index: 0, delta, finish_reason }] })

/**
 * Gives a suite a `dev` server whose OpenAI is a loopback stand-in, with `dotenv` added to its .env
 * file. Each request waits in `calls` for the test to answer it.
 */
export function withMockVendor(dotenv) {
  const calls = []
  const mock = {
    calls,
    dev: undefined,
    async nextCall() {
      await expect.poll(() => calls.length).toBe(1)
      return calls.pop()
    },
  }
  let vendor
  beforeAll(async () => {
    vendor = await serve(async (request, response) => {
      calls.push({
        response,
        headers: request.headers,
        body: await json(request),
        closed: once(response, 'close'),
        say: (content) => response.write(chunk({ content })),
        end: (content) => response.end(`${chunk({ content }, 'stop')}data: [DONE]\n\n`),
        use(name, input) {
          const call = { index: 0, id: name, function: { name, arguments: JSON.stringify(input) } }
          response.end(chunk({ tool_calls: [call] }, 'tool_calls'))
        },
        fail: (message) => response.end(event({ error: { message } })),
      })
    })
    mock.dev = await startDevServer(`OPENAI_BASE_URL=${vendor.url}v1\n${dotenv}\n`)
  })
  afterAll(async () => {
    await mock.dev.close()
    vendor.close()
  })
  return mock
}

/** Asks the playground's live model for a soup. */
export async function askLive(page) {
  await page.getByRole('radio', { name: 'Live model' }).check()
  await page.getByLabel('Prompt').fill('A soup')
  await press(page, 'Ask the model')
}
