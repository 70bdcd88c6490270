import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { parseStream, parseToolCalls } from '../index.ts'
import {
  byteByByte,
  collect,
  errorOf,
  replies,
  toNdjson,
  toSse,
  USAGE,
  WORDS,
} from './testing/replies.ts'

const carriers = {
  objects: (events) => events,
  SSE: (events) => new Response(toSse(events).join('')),
  'SSE with CRLF, in bytes': (events) =>
    byteByByte(toSse(events).join('').replaceAll('\n', '\r\n')),
  'SSE with CR, after a comment': (events) =>
    `: hi\n\n${toSse(events).join('')}`.replaceAll('\n', '\r'),
  'NDJSON in bytes': (events) => byteByByte(toNdjson(events).join('')),
}

const calls = [
  { name: 'weather', args: ['{"city":', '"Os', 'lo"}'] },
  { name: 'time', args: [] },
  { name: 'search', args: ['{"q"', ':"é"', '}'] },
]

describe.each(Object.keys(replies))('%s', (format) => {
  describe.each(Object.keys(carriers))('as %s', (carrier) => {
    const source = (reply) => carriers[carrier](replies[format](reply))

    test('reads the message and nothing else', async () => {
      const stream = parseStream(source({ text: ['{"a":"é', '😀"}'] }))
      const updates = await collect(stream)
      expect(await stream.done()).toEqual({ a: 'é😀' })
      expect(updates.map(({ delta }) => delta).join('')).toBe('{"a":"é😀"}')
      expect(stream.usage).toEqual(format === 'aiSdk' ? undefined : USAGE)
    })

    const endings = [
      ['length', 'truncated'],
      ['error', 'provider'],
      ...(format === 'ollama' ? [] : [['refusal', 'refusal']]),
    ]
    test.each(endings)('%s gives %s and keeps what came', async (ending, code) => {
      const stream = parseStream(source({ text: ['{"a":"b'], ending }))
      const error = await errorOf(stream)
      expect(error.code).toBe(code)
      const hasWords = ending === 'error' || (ending === 'refusal' && format !== 'aiSdk')
      expect(error.message).toMatch(hasWords ? WORDS : /length|max_|filter/i)
      expect(stream.value).toEqual({ a: 'b' })
    })

    test('yields parallel calls, with {} for no arguments', async () => {
      const seen = await collect(parseToolCalls(source({ calls })))
      const results = seen.map(async ({ id, name, stream }) => [id, name, await stream.done()])
      expect(await Promise.all(results)).toEqual([
        ['id0', 'weather', { city: 'Oslo' }],
        ['id1', 'time', {}],
        ['id2', 'search', { q: 'é' }],
      ])
    })
  })

  const read = (reply, options) => parseStream(replies[format](reply), options)

  test('follows the named tool', async () => {
    const text = ['{"mine":1}']
    expect(await read({ text, calls }, { tool: 'search' }).done()).toEqual({ q: 'é' })
    expect(await read({ text, calls }, { tool: 'time' }).done()).toEqual({})
    expect((await errorOf(read({ text, calls }, { tool: 'mail' }))).code).toBe('no-json')
  })

  test('follows the first call only if the message has no JSON', async () => {
    expect(await read({ text: ['{"mine":1}'], calls }).done()).toEqual({ mine: 1 })
    const aloud = `${'Let me think. '.repeat(20)}\nSo I send {"name":"weather"}, and wait.`
    expect(await read({ text: [aloud], calls }).done()).toEqual({ city: 'Oslo' })
    const stream = read({ text: ['Let me look.'], calls })
    expect(await stream.done()).toEqual({ city: 'Oslo' })
    expect(stream.text).toBe('{"city":"Oslo"}')
  })

  test("the provider's reason outranks the parser's", async () => {
    const stream = read({ text: ['{"a":]', ' and on'], ending: 'error' }, { strict: true })
    expect((await errorOf(stream)).code).toBe('provider')
  })

  test('a reply that is cut anywhere is complete only if its JSON is', async () => {
    const body = toSse(replies[format]({ text: ['{"a":', '[1,2', ']}'] })).join('')
    await fc.assert(
      fc.asyncProperty(fc.nat(body.length), async (length) => {
        const stream = parseStream(new Response(body.slice(0, length)))
        if (!(await errorOf(stream))) expect(stream.value).toEqual({ a: [1, 2] })
      }),
      { seed: 4, numRuns: 300 },
    )
  })
})

// Feed.end puts the parser's own no-json error in place of this one.
test('the error for a tool that was not called names it', async () => {
  const stream = parseStream(replies.chat({ text: ['I cannot.'] }), { tool: 'mail' })
  expect((await errorOf(stream)).message).toMatch(/"mail".*I cannot/)
})

const chunk = (delta, finish_reason) => ({ choices: [{ delta, finish_reason }] })
const callPiece = (id, name, text) =>
  chunk({ tool_calls: [{ index: 0, id, function: { name, arguments: text } }] })
const valuesOf = async (source) =>
  Promise.all((await collect(parseToolCalls(source))).map(({ stream }) => stream.done()))

describe('compatible servers', () => {
  test('an error after the token limit is the cause', async () => {
    const error = await errorOf(parseStream([chunk({}, 'length'), { error: { message: WORDS } }]))
    expect(error.code).toBe('provider')
  })

  test.each([
    ['COMPLETE', undefined],
    ['END_TURN', undefined],
    ['TOOL_CALL', undefined],
    ['MAX_TOKENS', 'truncated'],
    ['ERROR', 'provider'],
    ['MALFORMED_FUNCTION_CALL', 'provider'],
  ])('finish_reason %s gives %s', async (reason, code) => {
    const content = code === 'truncated' ? '[1' : '[1]'
    expect((await errorOf(parseStream([chunk({ content }, reason)])))?.code).toBe(code)
  })

  test('an SSE event named error needs no error member', async () => {
    for (const data of [WORDS, JSON.stringify({ message: WORDS })]) {
      const error = await errorOf(parseStream(`event: error\ndata: ${data}\n\n`))
      expect(error).toMatchObject({ code: 'provider', message: `The provider failed: ${WORDS}` })
    }
  })

  test('calls that share an index are told apart by id', async () => {
    const events = [
      callPiece('a', 'f', '{"n":'),
      callPiece('a', 'f', '1}'),
      callPiece('b', 'g', ''),
      callPiece('c', 'f', '{"n":2}'),
      chunk({}, 'tool_calls'),
    ]
    expect(await valuesOf(events)).toEqual([{ n: 1 }, {}, { n: 2 }])
  })

  test('a call that ends before its arguments is not {}', async () => {
    for (const ending of [[], [chunk({}, 'length')]]) {
      const error = await errorOf(parseStream([callPiece('a', 'f', ''), ...ending]))
      expect(error.code).toBe('truncated')
    }
  })

  test('content may be a list of parts', async () => {
    const content = [{ type: 'thinking', thinking: [{ text: '{}' }] }, { text: '[1]' }]
    expect(await parseStream([chunk({ content })]).done()).toEqual([1])
  })

  test('a reply that was not streamed is read', async () => {
    const reply = {
      id: 'x',
      object: 'chat.completion',
      created: 1,
      choices: [{ message: { content: '[1]' } }],
    }
    expect(await parseStream(Response.json(reply)).done()).toEqual([1])
  })

  test('text between events is skipped, but a damaged event is reported', async () => {
    const [first, last] = toSse([chunk({ content: '[1,' }), chunk({ content: '3]' })])
    expect(await parseStream([first, 'data: ping\n\n', last]).done()).toEqual([1, 3])
    for (const damaged of ['data: {"choices":[{"del\n\n', 'data: {"choices":7}\n\n']) {
      const error = await errorOf(parseStream([first, damaged, last]))
      expect(error).toMatchObject({
        code: 'provider',
        message: expect.stringContaining('{"choices"'),
      })
    }
  })
})

describe('Gemini', () => {
  const part = (functionCall, finishReason) => ({
    candidates: [{ content: { parts: [{ functionCall }] }, finishReason }],
  })
  const open = part({ name: 'f', willContinue: true })
  const piece = (argument) => part({ partialArgs: [argument], willContinue: true })

  function leaves(value, jsonPath) {
    if (typeof value === 'string')
      return [...value, ''].map((stringValue) => ({ jsonPath, stringValue }))
    if (typeof value === 'number') return [{ jsonPath, numberValue: value }]
    if (typeof value === 'boolean') return [{ jsonPath, boolValue: value }]
    if (value === null) return [{ jsonPath, nullValue: 'NULL_VALUE' }]
    return Object.entries(value).flatMap(([key, member]) => {
      const step = Array.isArray(value) ? `[${key}]` : /^\w+$/.test(key) ? `.${key}` : `['${key}']`
      return leaves(member, jsonPath + step)
    })
  }

  test('partialArgs rebuild any object', async () => {
    const { object } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(
          fc.string({ unit: 'binary', maxLength: 4 }),
          fc.integer(),
          fc.boolean(),
          fc.constant(null),
        ),
        fc.array(tie('value'), { minLength: 1, maxLength: 3 }),
        tie('object'),
      ),
      object: fc.dictionary(fc.constantFrom('a', 'b', '0', 'c.d', 'e f'), tie('value'), {
        minKeys: 1,
        maxKeys: 3,
      }),
    }))
    await fc.assert(
      fc.asyncProperty(object, async (value) => {
        const stream = parseStream([open, ...leaves(value, '$').map(piece), part({}, 'STOP')], {
          strict: true,
        })
        expect(await stream.done()).toEqual(value)
      }),
      { seed: 4 },
    )
  })

  test('a call with no closing part ends at the next, or at STOP', async () => {
    const text = (stringValue) => piece({ jsonPath: '$.a', stringValue })
    const stop = { candidates: [{ finishReason: 'STOP' }] }
    expect(await valuesOf([open, text('x'), open, open, text('y'), stop])).toEqual([
      { a: 'x' },
      {},
      { a: 'y' },
    ])
  })

  test('arguments that were cut off are not closed', async () => {
    const stream = parseStream([
      open,
      piece({ jsonPath: '$.a', stringValue: 'x' }),
      part({}, 'MAX_TOKENS'),
    ])
    expect((await errorOf(stream)).code).toBe('truncated')
    expect(stream.field('a').status).toBe('interrupted')
  })

  test.each([
    [{ promptFeedback: { blockReason: 'OTHER' } }, 'refusal', 'OTHER'],
    [{ candidates: [{ finishReason: 'RECITATION' }] }, 'refusal', 'RECITATION'],
    [{ candidates: [{ finishReason: 'MALFORMED_FUNCTION_CALL' }] }, 'provider', 'MALFORMED'],
    [{ candidates: [{ finishReason: 'CONTINUATION' }] }, 'truncated', 'CONTINUATION'],
  ])('%j gives %s', async (event, code, word) => {
    expect(await errorOf(parseStream(toSse([event])))).toMatchObject({
      code,
      message: expect.stringContaining(word),
    })
  })

  test('a bare error after the events is read', async () => {
    const events = toSse(replies.gemini({ text: ['{"a":'] }).slice(0, -1))
    const error = await errorOf(
      parseStream([...events, JSON.stringify({ error: { message: WORDS } }, null, 2)]),
    )
    expect(error).toMatchObject({ code: 'provider', message: expect.stringContaining(WORDS) })
  })
})

describe('AI SDK steps', () => {
  const text = (delta) => ({ type: 'text-delta', id: 't', delta })
  const step = { type: 'start-step' }
  const reset = { type: 'reset-step' }
  const call = (toolCallId, input) => ({
    type: 'tool-input-available',
    toolCallId,
    toolName: 'f',
    input,
  })

  test('reset-step drops the current step alone', async () => {
    const stream = parseStream([
      step,
      text('{"a":1,'),
      step,
      text('"b":"wro'),
      reset,
      text('"b":2}'),
    ])
    expect(await stream.done()).toEqual({ a: 1, b: 2 })
    expect(
      await parseStream([step, call('x', { n: 1 }), reset, call('x', { n: 2 })]).done(),
    ).toEqual({ n: 2 })
    expect(await parseStream([step, call('x', { n: 1 }), step, text('Hm'), reset]).done()).toEqual({
      n: 1,
    })
  })

  test('a withdrawn call is aborted', async () => {
    const [first, second] = await collect(
      parseToolCalls([step, call('x', { n: 1 }), reset, call('y', { n: 2 })]),
    )
    expect((await errorOf(first.stream)).code).toBe('aborted')
    expect(await second.stream.done()).toEqual({ n: 2 })
  })

  test('an answer after a tool call outranks the call, but prose does not', async () => {
    const looked = [step, call('x', { city: 'Oslo' }), { type: 'tool-error', error: 'down' }, step]
    expect(await parseStream([...looked, text('{"te'), text('mp":3}')]).done()).toEqual({ temp: 3 })
    expect(await parseStream([...looked, text('It is cold.')]).done()).toEqual({ city: 'Oslo' })
  })

  test('abort gives aborted', async () => {
    expect((await errorOf(parseStream([text('{'), { type: 'abort' }]))).code).toBe('aborted')
  })
})
