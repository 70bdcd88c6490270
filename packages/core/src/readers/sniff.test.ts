import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { createStream, parseStream } from '../index.ts'
import { collect, errorOf, replies, toNdjson, toSse } from './testing/replies.ts'

const LOOKALIKES = [
  '{"type":"error"}',
  '{"type":"error","error":{"message":"a log entry"}}',
  '{"error":"none"}',
  '{"type":"start"}',
  '{"type":"text-delta","delta":"x"}',
  '{"type":"response.created"}',
  '{"model":"Model 3","done":true,"message":"sold"}',
  '{"model":"t","created_at":"2020"}',
  '{"id":"q1","object":"chat"}',
  '{"choices":["a","b"]}',
  '{"choices":[{"index":0,"delta":5}]}',
  '{"candidates":[{"content":"CV"}]}',
  '{"response":"yes","done":true}',
  '{"message":{"content":"hi"},"done":true}',
  '{"message":{"role":"assistant","content":"hi"},"done":false}',
  '{"model":"t","created_at":"2020","response":"yes","done":true}',
  '{"choices":["a","b"],"created":1700000000}',
  '{"choices":["a"],"created":1}\n{"choices":["b"],"created":2}',
  '{"choices":[{"delta":{"gold":5}}]}',
  '{"choices":[{"delta":null}]}',
  '{"choices":[{"message":{"content":"Run"}}],"created":1,"object":"door"}',
  '{"candidates":[{"content":{"parts":["a"]}}]}',
  '{"candidates":[{"finishReason":"withdrew"}]}',
  '{"usageMetadata":{"promptTokenCount":5}}',
  '{"type":{"toString":1}}',
  '{"a":1}\n{"a":2}',
  'data: here it is {"a":1}',
  'data: {"a":1}',
  'data: {"a":1}\n\nHope that helps.',
  'data:\n{"a":1}',
  'event: Launch\n\n{"a":1}',
  'id: 7\n```json\n{"a":1}\n```',
  ':) {"a":1}',
  '\n\n  [1,2]',
  '',
]

const outcome = async (stream) => ({
  code: (await errorOf(stream))?.code,
  text: stream.text,
  value: stream.value,
})

describe('plain text that resembles events', () => {
  test.each(LOOKALIKES.flatMap((text) => [text, `${text}\n`]))('%j', async (text) => {
    const pushed = createStream()
    pushed.write(text)
    pushed.end()
    const expected = await outcome(pushed)
    expect(await outcome(parseStream([...text]))).toEqual(expected)
    for (let cut = 0; cut <= text.length; cut++) {
      expect(await outcome(parseStream([text.slice(0, cut), text.slice(cut)]))).toEqual(expected)
    }
  })

  test('is plain under an SSE content type too', async () => {
    const headers = { 'content-type': 'text/event-stream' }
    expect(await parseStream(new Response('{"a":1}\n\n', { headers })).done()).toEqual({ a: 1 })
  })

  test.each([
    '{"title":"He',
    '{"type":"err',
    '{"model":"Model 3',
    '{"model":"t","year":"19',
    '{"id":"a1","name":"B',
    '{"message":"Hel',
    '{"choices":["a',
    '{"candidates":[{"name":"A',
    'data: here it is {"a":"b',
    '[',
    '{"id":"a',
  ])('%j is not held back', async (text) => {
    const stream = parseStream(new ReadableStream({ start: (source) => source.enqueue(text) }))
    await vi.waitFor(() => expect(stream.text).toBe(text))
    stream.abort()
  })
})

test.each(['chat', 'ollama', 'gemini'])(
  'one line with the marks of %s is an event',
  async (format) => {
    const event = {
      chat: replies.chat({ text: ['[1]'] })[2],
      ollama: replies.ollama({ text: ['[1]'] })[1],
      gemini: {
        candidates: [{ content: { parts: [{ text: '[1]' }] } }],
        usageMetadata: { promptTokenCount: 1 },
      },
    }[format]
    expect(await parseStream(JSON.stringify(event)).done()).toEqual([1])
  },
)

test('two lines are events without those marks', async () => {
  const lines = ['[1', ']'].map((content) => ({ message: { content }, done: content === ']' }))
  expect(await parseStream(toNdjson(lines)).done()).toEqual([1])
})

test('no cut changes what events give, whatever the order of their members', async () => {
  const reverse = (event) => Object.fromEntries(Object.entries(event).reverse())
  const bodies = Object.values(replies)
    .map((write) => write({ text: ['{"a":', '"b"}'] }))
    .flatMap((events) => [events, events.map(reverse)])
    .flatMap((events) => [toSse(events).join(''), `\n${toNdjson(events).join('')}`])
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...bodies), fc.array(fc.nat(300)), async (body, cuts) => {
      const at = [0, ...cuts.sort((a, b) => a - b)]
      const stream = parseStream(at.map((from, index) => body.slice(from, at[index + 1])))
      expect(await outcome(stream)).toEqual({ text: '{"a":"b"}', value: { a: 'b' } })
    }),
    { seed: 4, numRuns: 300 },
  )
})

test('a reader of a field outlasts envelopes that passed for plain text', async () => {
  const events = replies.chat({ text: ['{"a":"b', 'c"}'] }).map((it) => ({ ...it, id: 'other' }))
  const stream = parseStream([...toNdjson(events).join('')])
  expect((await collect(stream.field('a').deltas())).join('')).toBe('bc')
})

describe('an unknown format says what was seen', () => {
  const ndjson = { headers: { 'content-type': 'application/x-ndjson' } }
  test.each([
    ['one SSE event', () => 'data: {"token":"x"}\n\n'],
    ['SSE events', () => [...'event: a\ndata: {"token":"x"}\n\ndata: {"token":"y"}\n\n']],
    ['SSE with bare text', () => [...'data: token\n\ndata: {"a":1}\n\n']],
    ['NDJSON', () => new Response('{"token":"x"}\n{"token":"y"}\n', ndjson)],
    ['objects with no end', () => new ReadableStream({ pull: (it) => it.enqueue({ token: 'x' }) })],
    ['objects', () => [{ token: 'x' }]],
    ['an object that is no source', () => ({ token: 'x' })],
    ["the AI SDK's old data stream", () => 'f:{"messageId":"token"}\n0:"{}"\n'],
  ])('%s', async (_name, source) => {
    const stream = parseStream(source())
    expect(await errorOf(stream)).toMatchObject({
      code: 'provider',
      message: expect.stringMatching(/Unknown stream format.*token/),
    })
    expect(stream.value).toBeUndefined()
  })
})

test.each(['data: {"', ': ', ' ', `${toSse(replies.chat({}))[0]}data: `])(
  'an endless line after %j meets the limit',
  async (start) => {
    function* endless() {
      yield start
      while (true) yield ' '.repeat(50_000)
    }
    const error = await errorOf(parseStream(endless(), { limits: { length: 1000 } }))
    expect(error.code).toBe('limit')
  },
)

test('the limit counts the text and not its envelopes', async () => {
  const body = toSse(replies.chat({ text: ['[1,', '2]'] })).join('')
  expect(await parseStream([...body], { limits: { length: 5 } }).done()).toEqual([1, 2])
})
