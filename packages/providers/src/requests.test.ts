import { parseStream, toResponse } from 'fieldstream'
import { anthropic } from 'fieldstream/anthropic'
import { createProvider } from 'fieldstream/providers'
import { AzureOpenAI } from 'openai'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { DEFAULT_MODELS } from './models.ts'
import { errorOf, fakeVendor, framed, KEY, VENDORS, WORDS } from './testing/vendor-server.ts'

const schema = z.object({ title: z.string() })
const tree = z.object({ kids: z.array(z.lazy(() => tree)) })
const ANSWER = { text: ['{"title":"Hi"}'] }
const OPEN = { type: 'object', properties: { title: { type: 'string' } }, required: ['title'] }
const CLOSED = { ...OPEN, additionalProperties: false }

const FULL = {
  schema,
  system: 'Be brief.',
  messages: [
    { role: 'system', content: 'Be kind.' },
    { role: 'user', content: 'One' },
    { role: 'assistant', content: 'Two' },
  ],
  prompt: 'Three',
  examples: [{ title: 'Soup' }],
  model: 'chosen',
  maxTokens: 99,
  temperature: 0,
}
const TURNS = [...FULL.messages.slice(1), { role: 'user', content: 'Three' }]
const SYSTEM = 'Be brief.\n\nBe kind.\n\nExamples of good replies:\n\n{"title":"Soup"}'
const withSchema = (it) => ({
  role: 'system',
  content: expect.stringContaining(JSON.stringify(it)),
})

async function sent(format, request, options) {
  const { provider, requests } = await fakeVendor(format, ANSWER, options)
  await errorOf(provider.streamObject({ schema, prompt: 'Go', ...request }))
  return requests[0]
}

const relayed = async (stream) => (await errorOf(parseStream(toResponse(stream)))).message

beforeEach(() => {
  const ours = /^(OPENAI|ANTHROPIC|GOOGLE|GEMINI|OLLAMA|HF)_/
  for (const name of Object.keys(process.env)) if (ours.test(name)) vi.stubEnv(name, undefined)
})
afterEach(() => {
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
})

describe('OpenAI', () => {
  test('Responses', async () => {
    const { path, body } = await sent('responses', {
      ...FULL,
      providerOptions: { text: { verbosity: 'low' } },
    })
    expect(path).toBe('/responses')
    expect(body).toEqual({
      model: 'chosen',
      stream: true,
      input: [{ role: 'system', content: SYSTEM }, ...TURNS],
      text: {
        verbosity: 'low',
        format: { type: 'json_schema', name: 'answer', strict: true, schema: CLOSED },
      },
      max_output_tokens: 99,
      temperature: 0,
    })
  })

  test('Chat, which a custom base URL chooses', async () => {
    const { path, body } = await sent('chat', FULL)
    expect(path).toBe('/chat/completions')
    expect(body).toEqual({
      model: 'chosen',
      stream: true,
      stream_options: { include_usage: true },
      messages: [withSchema(CLOSED), ...TURNS],
      response_format: {
        type: 'json_schema',
        json_schema: { name: 'answer', strict: true, schema: CLOSED },
      },
      max_tokens: 99,
      temperature: 0,
    })
    expect((await sent('chat', { maxTokens: 9 })).body).toMatchObject({
      model: DEFAULT_MODELS.openai,
      max_completion_tokens: 9,
    })
  })

  test("Responses is the default at OpenAI's own address", async () => {
    const create = vi.fn(async () => [])
    const client = { baseURL: 'https://api.openai.com/v1', chat: {}, responses: { create } }
    await errorOf(createProvider('openai', { client }).streamObject({ schema, prompt: 'Go' }))
    expect(create).toHaveBeenCalledOnce()
  })

  test('json_object mode', async () => {
    const { body } = await sent('chat', {}, { mode: 'json_object' })
    expect(body.response_format).toEqual({ type: 'json_object' })
    expect(body.messages[0]).toEqual(withSchema(OPEN))
  })

  test.each([
    [DEFAULT_MODELS.openai, undefined, undefined],
    ['o4-mini', undefined, undefined],
    ['gpt-5-mini', undefined, undefined],
    ['gpt-5.2', { reasoning: { effort: 'high' } }, undefined],
    ['gpt-5.2', undefined, 0],
    ['gpt-5.5', { reasoning_effort: 'none' }, 0],
    ['gpt-5-chat-latest', undefined, 0],
    ['gpt-4.1', undefined, 0],
    ['o3', { temperature: 1 }, 1],
  ])('%s with %j is sent the temperature %s', async (model, providerOptions, temperature) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const { body } = await sent('responses', { model, providerOptions, temperature: 0 })
    expect(body.temperature).toBe(temperature)
    expect(warn).toHaveBeenCalledTimes(temperature === undefined ? 1 : 0)
  })

  test('an Azure deployment is sent max_completion_tokens', async () => {
    const { url, requests } = await fakeVendor('chat', ANSWER)
    const client = new AzureOpenAI({ endpoint: url, apiKey: KEY, apiVersion: '2024-10-21' })
    const request = { schema, prompt: 'Go', model: 'prod', maxTokens: 9 }
    await createProvider('openai', { client }).streamObject(request).done()
    expect(requests).toHaveLength(1)
    expect(requests[0].body).toMatchObject({ max_completion_tokens: 9 })
    expect(requests[0].body).not.toHaveProperty('max_tokens')
  })

  describe('a model whose name does not tell what it takes', () => {
    const REFUSALS = {
      max_tokens: "Unsupported parameter: 'max_tokens'. Use 'max_completion_tokens' instead.",
      max_completion_tokens: 'Unrecognized request argument supplied: max_completion_tokens',
      temperature: "Unsupported value: 'temperature' does not support 0 with this model.",
    }

    async function ask(refusals, request) {
      vi.spyOn(console, 'warn').mockImplementation(() => {})
      const { provider, requests } = await fakeVendor('chat', (response, body) => {
        const message = Object.entries(refusals).find(([name]) => name in body)?.[1]
        if (message) response.writeHead(400).end(JSON.stringify({ error: { message } }))
        else response.end(framed('chat', ANSWER).join(''))
      })
      const all = { schema, prompt: 'Go', model: 'prod', maxTokens: 9, temperature: 0, ...request }
      const error = await errorOf(provider.streamObject(all))
      return { status: error?.status, bodies: requests.map(({ body }) => body) }
    }

    test('is asked again without what it refuses', async () => {
      const { max_tokens, temperature } = REFUSALS
      const { status, bodies } = await ask({ max_tokens, temperature })
      expect([status, bodies.length]).toEqual([undefined, 3])
      expect(bodies[2].max_completion_tokens).toBe(9)
      expect(console.warn).toHaveBeenCalledOnce()
    })

    test('may know only the old name', async () => {
      const { max_completion_tokens } = REFUSALS
      const { status, bodies } = await ask({ max_completion_tokens }, { model: 'o1' })
      expect([status, bodies[1].max_tokens]).toEqual([undefined, 9])
    })

    test.each([
      ['it refuses both names', REFUSALS, {}, 2],
      ['the value is at fault', { max_tokens: 'max_tokens is too large: 9.' }, {}, 1],
      ['providerOptions force it', REFUSALS, { providerOptions: { max_tokens: 9 } }, 1],
    ])('fails when %s', async (_why, refusals, request, count) => {
      const { status, bodies } = await ask(refusals, request)
      expect([status, bodies.length]).toEqual([400, count])
    })
  })

  test('a local server needs no key', async () => {
    const { headers } = await sent('chat', {}, { apiKey: undefined })
    expect(headers.authorization).toBeUndefined()
  })
})

describe('Anthropic', () => {
  test('warns once that temperature is not sent', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const { provider, requests } = await fakeVendor('anthropic', ANSWER)
    const ask = (request) => provider.streamObject({ schema, prompt: 'Go', ...request }).done()
    await ask({})
    await ask({ temperature: 0, providerOptions: { temperature: 0 } })
    expect(warn).not.toHaveBeenCalled()
    await ask({ temperature: 0 })
    await ask({ temperature: 1 })
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('temperature'))
    expect(requests.map(({ body }) => body.temperature)).toEqual([
      undefined,
      0,
      undefined,
      undefined,
    ])
  })

  test('structured', async () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {})
    const { path, body } = await sent('anthropic', {
      ...FULL,
      providerOptions: { output_config: { effort: 'low' } },
    })
    expect(path).toBe('/v1/messages')
    expect(body).toEqual({
      model: 'chosen',
      stream: true,
      system: SYSTEM,
      messages: TURNS,
      output_config: { effort: 'low', format: { type: 'json_schema', schema: CLOSED } },
      max_tokens: 99,
    })
  })

  test.each([
    [z.record(z.string(), z.number()), 'Here:\n```json\n{"a":1}\n```', { a: 1 }],
    [tree, '{"kids":[{"kids":[]}]}', { kids: [{ kids: [] }] }],
    [z.array(z.any()), '[1,{}]', [1, {}]],
  ])(
    'what structured output refuses works in the mode that its error names (%#)',
    async (schema, text, value) => {
      const { provider, requests } = await fakeVendor('anthropic', { text: [...text] })
      const request = { schema, prompt: 'Go' }
      expect((await errorOf(provider.streamObject(request))).message).toContain("mode: 'prompt'")
      expect(await provider.streamObject({ ...request, mode: 'prompt' }).done()).toEqual(value)
      expect(requests.map(({ body }) => body)).toEqual([
        {
          model: DEFAULT_MODELS.anthropic,
          max_tokens: 8192,
          stream: true,
          system: expect.stringContaining('"type":'),
          messages: [{ role: 'user', content: 'Go' }],
        },
      ])
    },
  )

  test.each([
    [schema, '{', '"title":"Hi"}', { title: 'Hi' }],
    [schema, '{', '{"title":"Hi"}', { title: 'Hi' }],
    [schema, '{', '\n {"title":"Hi"}', { title: 'Hi' }],
    [schema, '{', '\n "title":"Hi"}', { title: 'Hi' }],
    [z.array(schema), '[', '{"title":"Hi"}]', [{ title: 'Hi' }]],
    [z.number(), '{', '"value":7}', 7],
  ])('prefill puts its prefix back (%#)', async (schema, prefix, rest, value) => {
    const { provider, requests } = await fakeVendor(
      'anthropic',
      { text: [...rest] },
      { mode: 'prefill' },
    )
    const stream = provider.streamObject({ schema, prompt: 'Go', strict: true })
    expect(await stream.done()).toEqual(value)
    const { body } = requests[0]
    expect(body.messages.at(-1)).toEqual({ role: 'assistant', content: prefix })
    expect(body).toMatchObject({
      model: DEFAULT_MODELS.anthropicPrefill,
      system: expect.stringContaining('"type":'),
    })
    expect(body.output_config).toBeUndefined()
  })

  test.each([
    [undefined, undefined, 'claude-sonnet-4-5', 'structured'],
    [undefined, undefined, 'claude-opus-5-5', 'structured'],
    [undefined, undefined, 'claude-3-5-haiku-latest', 'prefill'],
    ['auto', 'auto', 'claude-sonnet-4-20250514', 'prefill'],
    ['auto', 'prefill', 'claude-haiku-4-5', 'prefill'],
    [undefined, 'structured', 'claude-3-5-haiku-latest', 'structured'],
    ['structured', 'prefill', 'claude-haiku-4-5', 'structured'],
    ['prefill', 'structured', 'claude-haiku-4-5', 'prefill'],
  ])('provider %s, request %s and %s give %s', async (fixed, mode, model, expected) => {
    const { body } = await sent('anthropic', { mode, model }, { mode: fixed })
    expect(body.output_config ? 'structured' : 'prefill').toBe(expected)
  })
})

describe('Gemini', () => {
  test('request', async () => {
    const { path, body } = await sent('gemini', { ...FULL, providerOptions: { topK: 3 } })
    expect(path).toMatch(/\/models\/chosen:streamGenerateContent\?alt=sse$/)
    expect(body.systemInstruction.parts).toEqual([{ text: SYSTEM }])
    expect(body.contents.map(({ role, parts }) => `${role} ${parts[0].text}`)).toEqual([
      'user One',
      'model Two',
      'user Three',
    ])
    expect(body.generationConfig).toEqual({
      responseMimeType: 'application/json',
      responseJsonSchema: { ...OPEN, propertyOrdering: ['title'] },
      maxOutputTokens: 99,
      temperature: 0,
      topK: 3,
    })
  })

  test.each(['', '\n\n'])(
    'a bare error that the SDK misses is reported (%j after it)',
    async (after) => {
      const error = JSON.stringify({ error: { code: 500, message: WORDS } }, null, 2)
      const events = framed('gemini', ANSWER).slice(0, -1).join('')
      const { provider } = await fakeVendor('gemini', (response) =>
        response.end(events + error + after),
      )
      expect(await errorOf(provider.streamObject({ schema, prompt: 'Go' }))).toMatchObject({
        code: 'provider',
        message: `The provider failed: ${WORDS}`,
      })
    },
  )
})

test('Ollama', async () => {
  const { path, body } = await sent('ollama', {
    ...FULL,
    providerOptions: { options: { seed: 1 } },
  })
  expect(path).toBe('/api/chat')
  expect(body).toEqual({
    model: 'chosen',
    stream: true,
    messages: [withSchema(OPEN), ...TURNS],
    format: OPEN,
    options: { num_predict: 99, temperature: 0, seed: 1 },
  })
})

test('a schema without JSON Schema is sent as jsonSchema', async () => {
  const small = mini.object({ title: mini.string() })
  const { provider, requests } = await fakeVendor('ollama', ANSWER)
  const request = { schema: small, prompt: 'Go' }
  expect((await errorOf(provider.streamObject(request))).message).toContain('Pass jsonSchema')
  await provider
    .streamObject({ ...request, jsonSchema: mini.toJSONSchema(small, { io: 'input' }) })
    .done()
  expect(requests[0].body.format).toEqual(OPEN)
})

test.each(Object.keys(VENDORS))('%s passes coerce on', async (format) => {
  const { provider } = await fakeVendor(format, { text: ['{"count":"42"}'] })
  const request = { schema: z.object({ count: z.number() }), prompt: 'Go' }
  expect((await errorOf(provider.streamObject(request))).code).toBe('validation')
  expect(await provider.streamObject({ ...request, coerce: true }).done()).toEqual({ count: 42 })
})

describe('createProvider', () => {
  test('an unknown name lists the valid ones', () => {
    for (const name of ['gpt', 'toString']) {
      expect(() => createProvider(name)).toThrow(
        'openai, anthropic, claude, google, ollama, huggingface',
      )
    }
  })

  test.each([
    ['openai', 'chat', 'OPENAI_API_KEY', 'OPENAI_BASE_URL'],
    ['claude', 'anthropic', 'ANTHROPIC_API_KEY', 'ANTHROPIC_BASE_URL'],
    ['anthropic', 'anthropic', 'ANTHROPIC_AUTH_TOKEN', 'ANTHROPIC_BASE_URL'],
    ['google', 'gemini', 'GEMINI_API_KEY', 'GOOGLE_BASE_URL'],
    ['google', 'gemini', 'GOOGLE_API_KEY', 'GOOGLE_GEMINI_BASE_URL'],
    ['ollama', 'ollama', undefined, 'OLLAMA_HOST'],
  ])('%s reads its variables, and may be awaited (%#)', async (name, format, key, address) => {
    const { url, requests } = await fakeVendor(format, ANSWER)
    vi.stubEnv(address, url)
    if (key) vi.stubEnv(key, KEY)
    const provider = await createProvider(name)
    expect(await provider.streamObject({ schema, prompt: 'Go' }).done()).toEqual({ title: 'Hi' })
    expect(JSON.stringify(requests[0].headers).includes(KEY)).toBe(!!key)
  })

  test("huggingface sends its own token, and nothing of OpenAI's", async () => {
    const { url, requests } = await fakeVendor('chat', ANSWER)
    vi.stubEnv('HF_TOKEN', KEY)
    vi.stubEnv('OPENAI_API_KEY', 'private-key')
    vi.stubEnv('OPENAI_ORG_ID', 'private-org')
    await createProvider('huggingface', { baseURL: url })
      .streamObject({ schema, prompt: 'Go' })
      .done()
    expect(requests[0].headers.authorization).toBe(`Bearer ${KEY}`)
    expect(JSON.stringify(requests[0].headers)).not.toContain('private')
  })

  test.each([
    ['openai', 'OPENAI_API_KEY'],
    ['anthropic', 'ANTHROPIC_API_KEY'],
    ['google', 'GEMINI_API_KEY'],
    ['huggingface', 'HF_TOKEN'],
  ])('%s with no key says to set %s', async (name, variable) => {
    const { url } = await fakeVendor('chat', (response) => response.writeHead(401).end(WORDS))
    const stream = createProvider(name, { baseURL: url }).streamObject({ schema, prompt: 'Go' })
    expect((await errorOf(stream)).message).toContain(`Set ${variable}`)
    expect(await relayed(stream)).toContain(`Set ${variable}`)
    expect(await relayed(stream)).not.toContain(WORDS)
  })

  test('a missing SDK says what to install', async () => {
    vi.doMock('@anthropic-ai/sdk', () => Promise.reject(new Error('Cannot find package')))
    const { url } = await fakeVendor('anthropic', ANSWER)
    const stream = anthropic({ apiKey: KEY, baseURL: url }).streamObject({ schema, prompt: 'Go' })
    expect((await errorOf(stream)).message).toContain('npm install @anthropic-ai/sdk')
    expect(await relayed(parseStream(stream))).toContain('npm install @anthropic-ai/sdk')
    vi.doUnmock('@anthropic-ai/sdk')
  })
})
