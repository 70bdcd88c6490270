import { once } from 'node:events'
import { createServer, get } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { createStream, parseStream, pipeToResponse, toResponse } from '../index.ts'
import { errorOf, replies, USAGE, WORDS } from '../readers/testing/replies.ts'

const reply = (members, options) => parseStream(replies.chat(members), options)
const nextText = async (reader) => new TextDecoder().decode((await reader.read()).value)

async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => {
    server.closeAllConnections()
    server.close()
  })
  return `http://127.0.0.1:${server.address().port}`
}

describe('the format', () => {
  test('is a header, deltas with their offsets, and an ending', async () => {
    const stream = createStream()
    const reader = toResponse(stream).body.getReader()
    expect(await nextText(reader)).toBe('id: 0\ndata: {"type":"fieldstream","version":1}\n\n')
    stream.write('["😀')
    expect(await nextText(reader)).toBe('id: 4\ndata: {"type":"text","text":"[\\"😀"}\n\n')
    stream.write('"]\n')
    expect(await nextText(reader)).toBe('id: 7\ndata: {"type":"text","text":"\\"]\\n"}\n\n')
    stream.end()
    expect(await nextText(reader)).toBe('id: 7\ndata: {"type":"end"}\n\n')
    expect((await reader.read()).done).toBe(true)
  })

  test('has the headers that stop buffering, and the caller’s', () => {
    const { headers } = toResponse(createStream(), { headers: { 'x-trace': '1' } })
    expect(Object.fromEntries(headers)).toEqual({
      'content-type': 'text/event-stream; charset=utf-8',
      'cache-control': 'no-cache, no-transform',
      'x-accel-buffering': 'no',
      'x-trace': '1',
    })
  })

  test('a later version is refused, and a new kind of event skipped', async () => {
    const events = (version) => [
      { type: 'fieldstream', version },
      { type: 'new' },
      { type: 'text', text: '[]' },
    ]
    expect(await parseStream(events(1)).done()).toEqual([])
    expect((await errorOf(parseStream(events(2)))).message).toMatch(/version 2/)
  })
})

describe('the client gets', () => {
  test('the value and the usage, even of a stream that had finished', async () => {
    const server = reply({ text: ['{"a":', '"\\ud83d\\n"}'] })
    await server.done()
    const client = parseStream(toResponse(server))
    expect(await client.done()).toEqual({ a: '\ud83d\n' })
    expect(client.usage).toEqual(USAGE)
  })

  test('a text that started again', async () => {
    async function* slowly() {
      for (const event of replies.chat({
        text: ['Let me see.'],
        calls: [{ name: 'f', args: ['{"a"', ':1}'] }],
      })) {
        yield await sleep(2, event)
      }
    }
    const body = await toResponse(parseStream(slowly())).text()
    expect(body).toContain('id: 0\ndata: {"type":"reset"}')
    const client = parseStream(body)
    expect(await client.done()).toEqual({ a: 1 })
    expect(client.text).toBe('{"a":1}')
  })

  test.each([
    ['length', 'truncated'],
    ['refusal', 'refusal'],
    ['error', 'provider'],
  ])("the code for %s, and the vendor's words only on request", async (ending, code) => {
    const relayed = (options) => toResponse(reply({ text: ['["a'], ending }), options)
    const client = parseStream(relayed())
    expect((await errorOf(client)).code).toBe(code)
    expect(client.value).toEqual(['a'])
    expect(await relayed().text()).not.toContain(WORDS)
    const exposed = await errorOf(parseStream(relayed({ exposeErrors: true })))
    expect(exposed.message).toContain(ending === 'length' ? 'length' : WORDS)
  })

  test('the status, and never a key', async () => {
    const said = 'Bad key sk-proj-abcdefgh1234 in Bearer abc.def at /v1?key=zzz9&x'
    const relayed = (options) =>
      errorOf(parseStream(toResponse(parseStream(new Response(said, { status: 401 })), options)))
    expect(await relayed()).toMatchObject({
      code: 'http',
      status: 401,
      message: expect.not.stringContaining('Bad key'),
    })
    expect((await relayed({ exposeErrors: true })).message).toContain(
      'Bad key [redacted] in Bearer [redacted] at /v1?key=[redacted]&x',
    )
    expect((await relayed({ exposeErrors: ({ status }) => `Oh, ${status}` })).message).toBe(
      'Oh, 401',
    )
    expect((await relayed({ exposeErrors: () => JSON.parse('') })).code).toBe('http')
  })

  test("the issues of the server's schema", async () => {
    const server = reply({ text: ['{"a":1}'] }, { schema: z.object({ a: z.number().min(2) }) })
    const error = await errorOf(parseStream(toResponse(server)))
    expect(error).toMatchObject({ code: 'validation', issues: [{ path: ['a'] }] })
  })

  test('network if the ending never comes', async () => {
    const body = await toResponse(reply({ text: ['["a'] })).text()
    const error = await errorOf(parseStream(body.slice(0, body.lastIndexOf('id:'))))
    expect(error.code).toBe('network')
  })
})

describe('a client', () => {
  test('that waits gets keep-alives, which do not pile up', async () => {
    vi.useFakeTimers()
    onTestFinished(() => vi.useRealTimers())
    const stream = createStream()
    const reader = toResponse(stream).body.getReader()
    await reader.read()
    const first = nextText(reader)
    await vi.advanceTimersByTimeAsync(150_000)
    stream.write('[')
    expect([await first, await nextText(reader)]).toEqual([': keep-alive\n\n', ': keep-alive\n\n'])
    expect(await nextText(reader)).toContain('"text":"["')
    await reader.cancel()
    expect(vi.getTimerCount()).toBe(0)
  })

  test.each([0, Infinity, 2 ** 31])('gets none with keepAlive %d', async (keepAlive) => {
    vi.useFakeTimers()
    onTestFinished(() => vi.useRealTimers())
    const stream = createStream()
    const reader = toResponse(stream, { keepAlive }).body.getReader()
    await reader.read()
    const first = nextText(reader)
    await vi.advanceTimersByTimeAsync(0)
    expect(vi.getTimerCount()).toBe(0)
    stream.write('[')
    expect(await first).toContain('"text":"["')
  })

  test('that is slow gets one merged delta', async () => {
    const stream = createStream()
    const reader = toResponse(stream).body.getReader()
    await reader.read()
    for (const piece of ['[', ...'1,'.repeat(500)]) stream.write(await piece)
    expect(await nextText(reader)).toMatch(/^id: 1001\n/)
  })

  test('that is late gets a text at its limit, however much the escapes add', async () => {
    const text = JSON.stringify(['"'.repeat(1_000_000)])
    const server = parseStream(text)
    await server.done()
    const body = await toResponse(server).text()
    const client = parseStream(body.match(/.{1,9999}/gs), { limits: { length: text.length } })
    expect(await errorOf(client)).toBeUndefined()
  })

  test('that leaves aborts the stream', async () => {
    const stream = createStream()
    await toResponse(stream).body.cancel()
    expect(stream.error.code).toBe('aborted')
  })
})

describe('pipeToResponse', () => {
  test('writes the same, beside headers already set', async () => {
    const headers = [
      ['set-cookie', 'a=1'],
      ['set-cookie', 'b=2'],
    ]
    const url = await serve((_request, response) => {
      response.setHeader('x-trace', '1')
      pipeToResponse(reply({ text: ['[1]'] }), response, { headers })
    })
    const response = await fetch(url)
    expect(response.headers.get('x-trace')).toBe('1')
    expect(response.headers.get('x-accel-buffering')).toBe('no')
    expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2'])
    expect(await parseStream(response).done()).toEqual([1])
  })

  test.each(['during', 'before'])('aborts if the client leaves %s it', async (when) => {
    const stream = createStream()
    let piped = null
    const url = await serve(async (_request, response) => {
      if (when === 'before') {
        request.destroy()
        await once(response, 'close')
      }
      piped = pipeToResponse(stream, response)
    })
    const request = get(url, () => request.destroy()).on('error', () => {})
    expect((await errorOf(stream)).code).toBe('aborted')
    await expect(piped).resolves.toBeUndefined()
  })

  test('stops writing to a client that does not read', async () => {
    const stream = createStream()
    const handler = vi.fn((_request, response) => pipeToResponse(stream, response))
    const url = await serve(handler)
    const [incoming] = await once(get(url), 'response')
    stream.write('["')
    for (let count = 0; count < 400; count++) stream.write(await sleep(0, 'x'.repeat(50_000)))
    stream.write('"]')
    stream.end()
    expect(handler.mock.lastCall[1].writableLength).toBeLessThan(5_000_000)
    expect((await parseStream(incoming).done())[0]).toHaveLength(20_000_000)
  })
})
