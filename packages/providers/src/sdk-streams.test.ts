import { Anthropic } from '@anthropic-ai/sdk'
import { GoogleGenAI } from '@google/genai'
import { simulateReadableStream, streamText, tool } from 'ai'
import { MockLanguageModelV3 } from 'ai/test'
import { parseStream, parseToolCalls } from 'fieldstream'
import { createProvider } from 'fieldstream/providers'
import { Ollama } from 'ollama'
import { OpenAI } from 'openai'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import {
  collect,
  errorOf,
  fakeVendor,
  framed,
  KEY,
  USAGE,
  VENDORS,
  WORDS,
} from './testing/vendor-server.ts'

const openai = (baseURL) => new OpenAI({ apiKey: KEY, baseURL, maxRetries: 0 })
const CLIENTS = {
  chat: openai,
  responses: openai,
  anthropic: (baseURL) => new Anthropic({ apiKey: KEY, baseURL, maxRetries: 0 }),
  gemini: (baseUrl) => new GoogleGenAI({ apiKey: KEY, httpOptions: { baseUrl } }),
  ollama: (host) => new Ollama({ host }),
}

const params = { model: 'm', messages: [], max_tokens: 9, stream: true }
const CALLS = {
  chat: (client) => client.chat.completions.create(params),
  responses: (client) => client.responses.create(params),
  anthropic: (client) => client.messages.create(params),
  gemini: (client) => client.models.generateContentStream({ model: 'm', contents: 'Go' }),
  ollama: (client) => client.chat(params),
}

describe.each(Object.keys(CLIENTS))("the %s SDK's own stream", (format) => {
  async function read(answer) {
    const { url, requests } = await fakeVendor(format, answer)
    return { stream: parseStream(CALLS[format](CLIENTS[format](url))), requests }
  }

  test('is a source', async () => {
    const { stream } = await read({ text: ['{"a":', '1}'] })
    expect(await stream.done()).toEqual({ a: 1 })
    expect(stream.usage).toEqual(USAGE)
  })

  test('gives provider for an error inside the reply', async () => {
    const { stream } = await read({ text: ['{"a":1}'], ending: 'error' })
    expect(await errorOf(stream)).toMatchObject({
      code: 'provider',
      message: expect.stringContaining(WORDS),
    })
  })

  test('gives http for a rejected request', async () => {
    const { stream } = await read((response) =>
      response.writeHead(429, { 'content-type': 'application/json' }).end('{}'),
    )
    expect(await errorOf(stream)).toMatchObject({ code: 'http', status: 429 })
  })

  // Gemini's is a bare generator, which only its abortSignal can stop.
  test.skipIf(format === 'gemini')('is closed by abort while it waits', async () => {
    const events = framed(format, { text: ['["wait'] })
    const begun = events.slice(0, events.findIndex((it) => it.includes('wait')) + 1)
    const { stream, requests } = await read((response) => response.write(begun.join('')))
    await vi.waitFor(() => expect(stream.value).toEqual(['wait']), 20_000)
    stream.abort()
    await requests[0].closed
  })

  test('and its client may be given to a provider', async () => {
    const { url } = await fakeVendor(format, { text: ['{"a":1}'] })
    const [name, options] = VENDORS[format]
    const provider = createProvider(name, { ...options, client: CLIENTS[format](url) })
    const stream = provider.streamObject({ schema: z.object({ a: z.number() }), prompt: 'Go' })
    expect(await stream.done()).toEqual({ a: 1 })
  })
})

describe.each([
  ['chat', (client) => client.chat.completions.stream(params)],
  ['anthropic', (client) => client.messages.stream(params)],
])("the %s SDK's stream() helper", (format, call) => {
  test('is a source, also as NDJSON', async () => {
    const { url } = await fakeVendor(format, { text: ['{"a":', '1}'] })
    const client = CLIENTS[format](url)
    expect(await parseStream(call(client)).field('a').done()).toBe(1)
    const events = await CALLS[format](client)
    expect(await parseStream(events.toReadableStream()).done()).toEqual({ a: 1 })
  })

  test('is closed by abort', async () => {
    const begun = framed(format, { text: ['["wait'] }).slice(0, -2)
    const { url, requests } = await fakeVendor(format, (response) => response.write(begun.join('')))
    const stream = parseStream(call(CLIENTS[format](url)))
    await vi.waitFor(() => expect(stream.value).toEqual(['wait']), 20_000)
    stream.abort()
    await requests[0].closed
  })
})

describe('the AI SDK', () => {
  const usage = { inputTokens: { total: 11 }, outputTokens: { total: 22 } }
  const finish = (unified) => ({ type: 'finish', finishReason: { unified }, usage })
  const part = (kind, id, ...deltas) => [
    { type: `${kind}-start`, id },
    ...deltas.map((delta) => ({ type: `${kind}-delta`, id, delta })),
    { type: `${kind}-end`, id },
  ]
  const run = (...chunks) =>
    streamText({
      model: new MockLanguageModelV3({
        doStream: async () => ({ stream: simulateReadableStream({ chunks }) }),
      }),
      prompt: 'Go',
      tools: { f: tool({ inputSchema: z.object({ n: z.number().optional() }) }) },
      onError() {},
    })
  const FULL = {
    fullStream: (result) => result.fullStream,
    'UI message stream': (result) =>
      result.toUIMessageStream({ onError: ({ message }) => message }),
    'UI message response': (result) =>
      result.toUIMessageStreamResponse({ onError: ({ message }) => message }),
  }
  const ALL = {
    ...FULL,
    textStream: (result) => result.textStream,
    'text response': (result) => result.toTextStreamResponse(),
  }

  test.each(Object.keys(ALL))('%s gives the text', async (name) => {
    const result = run(
      ...part('reasoning', 'r', '{"a":0}'),
      ...part('text', 't', '{"a":', '1}'),
      finish('stop'),
    )
    const stream = parseStream(ALL[name](result))
    expect(await stream.done()).toEqual({ a: 1 })
    expect(stream.usage).toEqual(name === 'fullStream' ? USAGE : undefined)
  })

  describe.each(Object.keys(FULL))('%s', (name) => {
    test.each([
      [finish('length'), 'truncated', 'length'],
      [finish('content-filter'), 'refusal', 'content-filter'],
      [{ type: 'error', error: new Error(WORDS) }, 'provider', WORDS],
    ])('gives its ending (%#)', async (ending, code, words) => {
      const error = await errorOf(
        parseStream(FULL[name](run(...part('text', 't', '{"a":'), ending))),
      )
      expect(error).toMatchObject({ code, message: expect.stringContaining(words) })
    })

    test('gives tool calls, streamed or whole', async () => {
      const result = run(
        { type: 'tool-input-start', id: 'x', toolName: 'f' },
        ...part('tool-input', 'x', '{"n"', ':1}').slice(1),
        { type: 'tool-call', toolCallId: 'x', toolName: 'f', input: '{"n":1}' },
        { type: 'tool-call', toolCallId: 'y', toolName: 'f', input: '' },
        finish('tool-calls'),
      )
      const calls = await collect(parseToolCalls(FULL[name](result)))
      expect(await Promise.all(calls.map(({ stream }) => stream.done()))).toEqual([{ n: 1 }, {}])
    })
  })
})
