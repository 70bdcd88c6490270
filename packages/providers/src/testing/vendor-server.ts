import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { createProvider } from 'fieldstream/providers'
import { onTestFinished } from 'vitest'
import { replies, toNdjson, toSse } from '../../../core/src/readers/testing/replies.ts'

export * from '../../../core/src/readers/testing/replies.ts'

export const KEY = 'test-secret-0123456789'

/** Serves `handler` on loopback until the test ends, and gives its address. */
export async function serve(handler) {
  const server = createServer(handler).listen({ port: 0, host: '127.0.0.1', backlog: 4096 })
  await once(server, 'listening')
  onTestFinished(() => {
    server.closeAllConnections()
    server.close()
  })
  return `http://127.0.0.1:${server.address().port}`
}

/** The provider that speaks each wire format, and what it needs to be told. */
export const VENDORS = {
  responses: ['openai', { api: 'responses' }],
  chat: ['openai', {}],
  anthropic: ['anthropic', {}],
  gemini: ['google', {}],
  ollama: ['ollama', {}],
}

/** A reply's events as they go over the wire. */
export const framed = (format, reply) =>
  (format === 'ollama' ? toNdjson : toSse)(replies[format](reply))

/**
 * A loopback vendor, and a provider that asks it through the real SDK. `answer` is a reply, or a
 * function that writes one. `requests` fills with what was asked.
 */
export async function fakeVendor(format, answer, options) {
  const requests = []
  const url = await serve(async (request, response) => {
    const closed = once(response, 'close')
    const body = JSON.parse(await text(request))
    requests.push({ path: request.url, headers: request.headers, body, response, closed })
    response.setHeader('content-type', 'text/event-stream')
    if (typeof answer === 'function') answer(response, body, requests.length)
    else response.end(framed(format, answer).join(''))
  })
  const [name, defaults] = VENDORS[format]
  const provider = createProvider(name, { apiKey: KEY, baseURL: url, ...defaults, ...options })
  return { provider, requests, url }
}
