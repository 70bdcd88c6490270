import { PassThrough, Readable } from 'node:stream'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { createStream, parseStream, parseToolCalls, rewriteStream, StreamError } from '../index.ts'
import { byteByByte, collect, errorOf, replies, toSse, USAGE } from '../readers/testing/replies.ts'

const TEXT = '{"a":"é😀"}'
const bytes = (text) => new TextEncoder().encode(text)

/** A stream that sends `chunks` and then stays open. */
function stalled(...chunks) {
  const cancel = vi.fn()
  const start = (controller) => {
    for (const chunk of chunks) controller.enqueue(bytes(chunk))
  }
  return { body: new ReadableStream({ start, cancel }), cancel }
}

async function* failing(error, ...chunks) {
  yield* chunks
  throw error
}

describe('sources', () => {
  test.each(
    Object.entries({
      'a string': () => TEXT,
      bytes: () => bytes(TEXT),
      'a list of text': () => TEXT.split(''),
      'a list of bytes': () => byteByByte(TEXT),
      'a list of buffers': () => [bytes(TEXT).buffer],
      'a Response': () => new Response(TEXT),
      'a promise': async () => new Response(TEXT),
      'a ReadableStream': () => new Response(TEXT).body,
      'one that cannot be iterated, as in Safari': () => ({
        getReader: () => new Response(TEXT).body.getReader(),
      }),
      'a Node stream': () => Readable.from([Buffer.from(TEXT)]),
      'a Response with no body': () => ({ ok: true, status: 200, text: async () => TEXT }),
      'a declared charset': () =>
        new Response(Buffer.from(TEXT, 'utf16le'), {
          headers: { 'content-type': 'text/plain; charset="UTF-16LE"' },
        }),
    }),
  )('%s', async (_name, source) => {
    expect(await parseStream(source()).done()).toEqual({ a: 'é😀' })
  })

  test('nothing is read before a caller can subscribe', () => {
    expect(parseStream(TEXT).status).toBe('pending')
  })

  test('text may follow the relay header, with usage at the end', async () => {
    const usage = { inputTokens: 1, outputTokens: 2 }
    const stream = parseStream([
      { type: 'fieldstream', version: 1 },
      'data: [',
      '1]',
      { type: 'end', usage },
    ])
    expect(await stream.done()).toEqual([1])
    expect(stream.usage).toEqual(usage)
  })

  test('an empty reply has no JSON', async () => {
    expect((await errorOf(parseStream(new Response(null, { status: 204 })))).code).toBe('no-json')
  })

  test('undecodable bytes are reported', async () => {
    const stream = parseStream([Uint8Array.of(...bytes('{"a":"b'), 0xff, ...bytes('"}'))])
    expect((await errorOf(stream)).code).toBe('syntax')
    expect(stream.value).toEqual({ a: 'b' })
  })
})

describe('a stream as a source', () => {
  test('gives its text as it grows, and its usage', async () => {
    const inner = createStream()
    const outer = parseStream(Promise.resolve(inner))
    inner.write('{"a":"b')
    await vi.waitFor(() => expect(outer.value).toEqual({ a: 'b' }))
    inner.write('c"}')
    inner.end()
    expect(await outer.done()).toEqual({ a: 'bc' })

    const counted = parseStream(parseStream(replies.chat({ text: ['[1]'] })))
    expect(await counted.done()).toEqual([1])
    expect(counted.usage).toEqual(USAGE)
  })

  test.each([
    ['truncated', () => replies.chat({ text: ['["a'], ending: 'length' })],
    ['refusal', () => replies.chat({ text: ['["a"]'], ending: 'refusal' })],
    ['http', () => new Response('Slow down', { status: 429 })],
    ['network', () => failing(new TypeError('terminated'), '["a')],
    ['validation', () => '[1]'],
  ])('gives its %s error whole', async (code, source) => {
    const inner = parseStream(source(), { schema: z.array(z.string()) })
    const outer = parseStream(inner)
    const error = await errorOf(outer)
    expect(error).toMatchObject({ ...inner.error, code, message: inner.error.message })
    expect(outer.text).toBe(inner.text)
  })

  test('starts again when it does', async () => {
    const { readable, writable } = new TransformStream()
    const writer = writable.getWriter()
    const outer = parseStream(parseStream(readable))
    const events = replies.chat({ text: ['Hm.'], calls: [{ name: 'f', args: ['{"a":1}'] }] })
    for (const event of events.splice(0, 3)) writer.write(event)
    await vi.waitFor(() => expect(outer.text).toBe('Hm.'))
    for (const event of events) writer.write(event)
    writer.close()
    await outer.done()
    expect(outer.text).toBe('{"a":1}')
  })

  test('is aborted with its reader, and the other way round', async () => {
    for (const aborted of ['inner', 'outer']) {
      const { body, cancel } = stalled('["a')
      const inner = parseStream(body)
      const outer = parseStream(inner)
      await vi.waitFor(() => expect(outer.value).toEqual(['a']))
      ;(aborted === 'inner' ? inner : outer).abort()
      expect((await errorOf(outer)).code).toBe('aborted')
      expect(inner.error.code).toBe('aborted')
      expect(cancel).toHaveBeenCalledOnce()
    }
  })
})

describe('a reply that is not 2xx', () => {
  test.each([
    [401, /API key/],
    [404, /URL/],
    [429, /wait/],
    [503, /later/],
  ])('%i gives http, advice and the start of the body', async (status, advice) => {
    const stream = parseStream(new Response(`{"error":"no"}${'x'.repeat(9000)}`, { status }))
    const error = await errorOf(stream)
    expect(error).toMatchObject({ code: 'http', status, message: expect.stringMatching(advice) })
    expect(error.message).toContain('{"error":"no"}')
    expect(error.message.length).toBeLessThan(700)
    expect(stream.text).toBe('')
  })

  test('is reported even if its body never ends', async () => {
    const { body, cancel } = stalled('Bad gateway')
    const error = await errorOf(parseStream(new Response(body, { status: 502 })))
    expect(error.message).toContain('Bad gateway')
    expect(cancel).toHaveBeenCalled()
  })
})

describe('a source that throws', () => {
  const withMembers = (members) => Object.assign(new Error('why'), members)

  test.each([
    [new TypeError('why'), 'network'],
    ['why', 'network'],
    [new DOMException('why', 'TimeoutError'), 'network'],
    [withMembers({ status: 429 }), 'http'],
    [withMembers({ statusCode: 429 }), 'http'],
    [withMembers({ status_code: 429 }), 'http'],
    [withMembers({ error: {} }), 'provider'],
  ])('%s %j', async (cause, code) => {
    const expected = { code, cause, message: expect.stringContaining('why') }
    expect(await errorOf(parseStream(Promise.reject(cause)))).toMatchObject(expected)
    expect(await errorOf(parseStream(failing(cause)))).toMatchObject(expected)
  })

  test("its own signal's abort gives aborted", async () => {
    expect((await errorOf(parseStream(failing(AbortSignal.abort().reason)))).code).toBe('aborted')
  })

  test('a StreamError keeps its code and message', async () => {
    const error = await errorOf(parseStream(failing(new StreamError('truncated', 'Mine.'), '[')))
    expect(error).toMatchObject({ code: 'truncated', message: 'Mine.' })
  })

  test('keeps what arrived, held text included', async () => {
    const stream = parseStream(failing(new TypeError('terminated'), '{"model":"a'))
    expect((await errorOf(stream)).code).toBe('network')
    expect(stream.value).toEqual({ model: 'a' })
  })

  test('after the root has closed loses nothing', async () => {
    expect(await parseStream(failing(new TypeError('terminated'), '[1]')).done()).toEqual([1])
  })

  test("does not hide the provider's reason", async () => {
    const events = replies.anthropic({ text: ['['], ending: 'length' })
    expect((await errorOf(parseStream(failing(new TypeError('terminated'), ...events)))).code).toBe(
      'truncated',
    )
  })
})

describe('cancelling', () => {
  test('abort cancels a source that is waiting', async () => {
    const { body, cancel } = stalled('{"a":"b')
    const stream = parseStream(body)
    await vi.waitFor(() => expect(stream.value).toEqual({ a: 'b' }))
    stream.abort()
    expect(cancel).toHaveBeenCalledOnce()
    expect((await errorOf(stream)).code).toBe('aborted')
  })

  test('and a Node stream, and a generator', async () => {
    const node = new PassThrough()
    node.write('[1,')
    const closed = vi.fn()
    function* generator() {
      try {
        while (true) yield '['
      } finally {
        closed()
      }
    }
    for (const source of [node, generator()]) {
      const stream = parseStream(source)
      stream.subscribe(() => stream.abort())
      expect((await errorOf(stream)).code).toBe('aborted')
    }
    expect(node.destroyed).toBe(true)
    expect(closed).toHaveBeenCalled()
  })

  test('and one that arrives afterwards', async () => {
    const { body, cancel } = stalled('[1]')
    const late = new Promise((resolve) => setTimeout(resolve, 5, new Response(body)))
    const stream = parseStream(late, { signal: AbortSignal.abort() })
    expect((await errorOf(stream)).code).toBe('aborted')
    await vi.waitFor(() => expect(cancel).toHaveBeenCalledOnce())
    expect(stream.text).toBe('')
  })

  test('a limit cancels the source', async () => {
    const { body, cancel } = stalled('[[[')
    expect((await errorOf(parseStream(body, { limits: { depth: 2 } }))).code).toBe('limit')
    expect(cancel).toHaveBeenCalled()
  })

  test('a connection left open after [DONE] is closed', async () => {
    const { body, cancel } = stalled(...toSse(replies.chat({ text: ['[1]'] })), 'data: [DONE]\n\n')
    expect(await parseStream(body).done()).toEqual([1])
    expect(cancel).toHaveBeenCalled()
  })

  test('a source that ends by itself is left alone', async () => {
    const source = Object.assign(['[1]'], { abort: vi.fn() })
    await parseStream(source).done()
    expect(source.abort).not.toHaveBeenCalled()
  })
})

describe('parseToolCalls', () => {
  const calls = [
    { name: 'add', args: ['{"n":', '"one"}'] },
    { name: 'constructor', args: ['{"n":', '2}'] },
  ]
  const opened = () => stalled(...toSse(replies.chat({ calls }).slice(0, 6)))

  test("validates each call by its tool's schema", async () => {
    const tools = { add: z.object({ n: z.number() }) }
    const [add, other] = await collect(parseToolCalls(replies.chat({ calls }), { tools }))
    expect((await errorOf(add.stream)).code).toBe('validation')
    expect(await other.stream.done()).toEqual({ n: 2 })
  })

  test('a loop may await each call, and a later loop gets them all', async () => {
    const all = parseToolCalls(replies.chat({ calls }))
    const values = []
    for await (const { stream } of all) values.push(await stream.done())
    expect(values).toEqual([{ n: 'one' }, { n: 2 }])
    expect(await collect(all)).toHaveLength(2)
  })

  test('the loop throws what the source failed with', async () => {
    const failure = (source) => collect(parseToolCalls(source)).catch(({ code }) => code)
    expect(await failure(new Response('', { status: 500 }))).toBe('http')
    expect(await failure(replies.chat({ calls, ending: 'error' }))).toBe('provider')
    expect(await failure(replies.chat({ calls, ending: 'length' }))).toBe('truncated')
    expect(await failure(replies.chat({ text: ['No tools today.'] }))).toEqual([])
  })

  test('the signal ends the loop, the calls and the source', async () => {
    const { body, cancel } = opened()
    const controller = new AbortController()
    const streams = []
    const loop = async () => {
      for await (const { stream } of parseToolCalls(body, { signal: controller.signal })) {
        if (streams.push(stream) === 2) controller.abort()
      }
    }
    await expect(loop()).rejects.toMatchObject({ code: 'aborted' })
    expect(streams.map(({ error }) => error.code)).toEqual(['aborted', 'aborted'])
    expect(cancel).toHaveBeenCalled()
  })

  test('the source is cancelled once the loop is left and every call aborted', async () => {
    const { body, cancel } = opened()
    const streams = []
    for await (const { stream } of parseToolCalls(body)) if (streams.push(stream) === 2) break
    streams[0].abort()
    expect(cancel).not.toHaveBeenCalled()
    streams[1].abort()
    expect(cancel).toHaveBeenCalled()
  })

  test('a limit in one call ends them all', async () => {
    const { body, cancel } = opened()
    await expect(collect(parseToolCalls(body, { limits: { length: 3 } }))).rejects.toMatchObject({
      code: 'limit',
    })
    expect(cancel).toHaveBeenCalled()
  })
})

test('rewriteStream changes the text and the error', async () => {
  const stream = rewriteStream(replies.chat({ text: ['{"a":', '"b'], ending: 'error' }), {
    write: (text) => text.toUpperCase(),
    flush: () => '!',
    error: ({ code }) => new StreamError(code, 'Mine.'),
  })
  expect(await errorOf(stream)).toMatchObject({ code: 'provider', message: 'Mine.' })
  expect(stream.text).toBe('{"A":"B!')
})

test.each(['write', 'flush'])('a rewriter whose %s throws ends the stream', async (method) => {
  const cause = new Error('a bug')
  const throws = () => {
    throw cause
  }
  const rewriter = { write: (text) => text, flush: () => '', [method]: throws }
  await expect(rewriteStream(['{"a":', '1'], rewriter).done()).rejects.toMatchObject({ cause })
})

test("a rewriter that throws at the end still replaces the provider's error", async () => {
  const stream = rewriteStream(new Response('The key is secret.', { status: 401 }), {
    write: (text) => text,
    flush() {
      throw new Error('No.')
    },
    error: ({ code }) => new StreamError(code, 'Mine.'),
  })
  expect(await errorOf(stream)).toMatchObject({ code: 'http', message: 'Mine.' })
})
