import { inspect } from 'node:util'
import { parseStream, toResponse } from 'fieldstream'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { recordings } from '../../core/src/readers/testing/recordings.ts'
import { createProvider } from './index.ts'
import { errorOf, fakeVendor, framed, KEY, USAGE, VENDORS, WORDS } from './testing/vendor-server.ts'

const schema = z.object({ title: z.string().min(2) })
const ask = (provider, request) => provider.streamObject({ schema, prompt: 'Go', ...request })
const ANSWER = { text: ['{"title":', '"Hi é"}'] }
const COMPLETION = JSON.stringify({ choices: [{ message: { content: '{"title":"Hi"}' } }] })

const reject = (status, message) => (response) =>
  response
    .writeHead(status, { 'content-type': 'application/json', 'retry-after-ms': '1' })
    .end(JSON.stringify({ error: { message } }))

describe.each(Object.keys(VENDORS))('%s', (format) => {
  /** The events up to half of the title. */
  const half = () => {
    const events = framed(format, { text: ['{"title":"Ha'] })
    return events.slice(0, events.findIndex((it) => it.includes('Ha')) + 1).join('')
  }
  const refuse = (status, message) =>
    format === 'ollama'
      ? (response) =>
          response
            .writeHead(status, { 'content-type': 'application/json' })
            .end(JSON.stringify({ error: message }))
      : reject(status, message)

  test('streams an object, with usage', async () => {
    const { provider, requests } = await fakeVendor(format, ANSWER)
    const stream = ask(provider)
    expect(stream.status).toBe('pending')
    expect(await stream.done()).toEqual({ title: 'Hi é' })
    expect(stream.usage).toEqual(USAGE)
    expect(JSON.stringify(requests[0].headers)).toContain(KEY)
  })

  test('validates what the vendor does not', async () => {
    const { provider } = await fakeVendor(format, { text: ['{"title":"x"}'] })
    expect((await errorOf(ask(provider))).code).toBe('validation')
  })

  test.each([
    ['length', 'truncated'],
    ['error', 'provider'],
    ...(format === 'ollama' ? [] : [['refusal', 'refusal']]),
  ])('%s gives %s', async (ending, code) => {
    const { provider, requests } = await fakeVendor(format, { text: ['{"title":"Ha'], ending })
    const stream = ask(provider)
    const error = await errorOf(stream)
    expect(error.code).toBe(code)
    // Gemini's SDK drops finishMessage.
    const words = format === 'gemini' && ending === 'refusal' ? 'SAFETY' : WORDS
    if (ending !== 'length') expect(error.message).toContain(words)
    expect(stream.value).toEqual({ title: 'Ha' })
    expect(requests).toHaveLength(1)
  })

  test.each([
    [401, /API key/],
    [429, /wait/],
    [503, /later/],
  ])('%i gives http, with advice and without the key', async (status, advice) => {
    const { provider } = await fakeVendor(format, refuse(status, `No to ${KEY}`), { maxRetries: 0 })
    const stream = ask(provider)
    const error = await errorOf(stream)
    expect(error).toMatchObject({ code: 'http', status, message: expect.stringMatching(advice) })
    expect(error.message).toContain('No to [redacted]')
    expect(inspect(error, { depth: 9 })).not.toContain(KEY)
    expect(await errorOf(parseStream(toResponse(stream)))).toMatchObject({ code: 'http', status })
  })

  test.skipIf(format === 'ollama')('retries before the first token', async () => {
    const { provider, requests } = await fakeVendor(format, (response, _body, count) =>
      count === 1 ? reject(503, 'Busy')(response) : response.end(framed(format, ANSWER).join('')),
    )
    expect(await ask(provider).done()).toEqual({ title: 'Hi é' })
    expect(requests).toHaveLength(2)
  })

  test('a lost connection gives network, and is not retried', async () => {
    const { provider, requests } = await fakeVendor(format, (response) => response.write(half()))
    const stream = ask(provider)
    await vi.waitFor(() => expect(stream.value).toEqual({ title: 'Ha' }), 20_000)
    requests[0].response.destroy()
    expect((await errorOf(stream)).code).toBe('network')
    expect(requests).toHaveLength(1)
  })

  test('a reply that just stops is truncated', async () => {
    const { provider } = await fakeVendor(format, (response) => response.end(half()))
    expect((await errorOf(ask(provider))).code).toBe('truncated')
  })

  test.each([
    ['text/html', `<!doctype html><title>Sign in ${KEY}</title>`, 'Sign in [redacted]'],
    ['text/html', `${'<p>'.repeat(97)}${KEY}`, '<p>[redacted'],
    ...(format === 'ollama' ? [] : [['application/json', COMPLETION, '"choices"']]),
    ['text/event-stream', '', 'empty'],
  ])('a 200 reply in %s with no events says what was seen (%#)', async (type, body, seen) => {
    const { provider } = await fakeVendor(format, (response) =>
      response.writeHead(200, { 'content-type': type }).end(body),
    )
    const stream = ask(provider)
    const error = await errorOf(stream)
    expect(error).toMatchObject({ code: 'provider', message: expect.stringContaining(seen) })
    expect(await toResponse(stream).text()).not.toContain(seen)
  })

  test('an error as the first event keeps its words', async () => {
    const event = framed(format, { ending: 'error' }).find((it) => it.includes(WORDS))
    const { provider } = await fakeVendor(format, (response) => response.end(event))
    expect((await errorOf(ask(provider))).message).toMatch(RegExp(`^The provider failed.*${WORDS}`))
  })

  test('abort closes the connection in the middle of a reply', async () => {
    const { provider, requests } = await fakeVendor(format, (response) => response.write(half()))
    const stream = ask(provider)
    await vi.waitFor(() => expect(stream.value).toEqual({ title: 'Ha' }), 20_000)
    stream.abort()
    await requests[0].closed
    expect(stream.error.code).toBe('aborted')
  })

  test('and before its headers', async () => {
    const controller = new AbortController()
    const { provider, requests } = await fakeVendor(format, () => controller.abort())
    expect((await errorOf(ask(provider, { signal: controller.signal }))).code).toBe('aborted')
    await requests[0].closed
  })

  test('sends nothing that is aborted, empty or inexpressible', async () => {
    const { provider, requests } = await fakeVendor(format, ANSWER)
    const dated = z.object({ rows: z.array(z.object({ at: z.date() })) })
    expect((await errorOf(ask(provider, { signal: AbortSignal.abort() }))).code).toBe('aborted')
    expect((await errorOf(ask(provider, { prompt: undefined }))).message).toMatch(/prompt/)
    expect((await errorOf(ask(provider, { schema: dated }))).message).toContain('"rows.*.at"')
    await ask(provider).done()
    expect(requests).toHaveLength(1)
  })
})

test("a completion that was not streamed is read where the SDK passes it on, as Ollama's does", async () => {
  const { provider } = await fakeVendor('ollama', (response) => response.end(COMPLETION))
  expect(await ask(provider).done()).toEqual({ title: 'Hi' })
})

const FORMATS = { 'openai-chat': 'chat', 'openai-responses': 'responses' }

describe.skipIf(recordings.length === 0)('recordings through their providers', () => {
  const anything = { schema: z.unknown(), jsonSchema: { type: 'object', properties: {} } }

  test.each(recordings)('$file', async ({ format, body, code, expect: value }) => {
    const { provider } = await fakeVendor(FORMATS[format] ?? format, (response) =>
      response.end(body),
    )
    const stream = ask(provider, anything)
    expect((await errorOf(stream))?.code).toBe(code)
    if (!code) expect(stream.value).toEqual(value)
  })
})

test.each(['openai', 'anthropic', 'google', 'huggingface'])(
  '%s says that a base URL lacks its scheme',
  async (name) => {
    const provider = createProvider(name, { apiKey: KEY, baseURL: '127.0.0.1:1/v1' })
    expect(await errorOf(ask(provider))).toMatchObject({
      code: 'provider',
      message: expect.stringContaining('must begin with http://'),
    })
  },
)

test("an SDK's message does not repeat the status", async () => {
  const { provider } = await fakeVendor(Object.keys(VENDORS)[0], reject(400, 'No such model'))
  const { message } = await errorOf(ask(provider))
  expect(message).toBe('HTTP 400. Check the URL and the request. No such model')
})
