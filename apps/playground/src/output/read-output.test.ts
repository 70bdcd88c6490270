import { describe, expect, test } from 'vitest'
import { EXAMPLES } from './examples/index.ts'
import { MAX_OUTPUT, partsOf, readFile } from './read-output.ts'

const TEXT = '{\n  "title": "Crème 🍮"\n}'
const utf16 = (text) => Buffer.from(text, 'utf16le')
const read = (bytes) => readFile(new File([bytes], 'reply.txt'))

describe('readFile', () => {
  test.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
    ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
    ['old Mac line ends', TEXT.replaceAll('\n', '\r')],
    ['UTF-16LE with no mark', utf16(TEXT)],
  ])('reads %s', async (_, bytes) => {
    expect(await read(bytes)).toBe(TEXT)
  })

  test.each([['no JSON here'], ['{"a": [1, '], ['{"a": @@@ }}}']])(
    'leaves %j for the player to judge',
    async (text) => expect(await read(text)).toBe(text),
  )

  test.each([
    ['a legacy code page', Buffer.from(TEXT, 'latin1'), 'not UTF-8 or UTF-16 text (line 2)'],
    ['an image', Buffer.from('89504e470d0a1a0a0000', 'hex'), 'not UTF-8 or UTF-16 text (line 1)'],
    ['an archive', Buffer.from('504b030400000000', 'hex'), 'not UTF-8 or UTF-16 text'],
    ['an empty file', ' \n', 'reply.txt is empty'],
    ['a huge file', ' '.repeat(MAX_OUTPUT + 1), 'over 2 MB'],
  ])('refuses %s', async (_, bytes, words) => {
    await expect(read(bytes)).rejects.toThrow(words)
  })
})

describe('partsOf', () => {
  const pieces = ['{"title":"Cr', 'ème"}']
  const whole = pieces.join('')
  const ollama = [...pieces, ''].map((content) => ({
    model: 'm',
    created_at: '2026-01-01T00:00:00Z',
    message: { role: 'assistant', content },
    done: !content,
  }))
  const message = { role: 'assistant', content: whole }
  const NOT_STREAMED = {
    OpenAI: { object: 'chat.completion', choices: [{ message, finish_reason: 'stop' }] },
    Responses: {
      object: 'response',
      status: 'completed',
      output: [{ type: 'message', content: [{ type: 'output_text', text: whole }] }],
    },
    Anthropic: {
      ...message,
      type: 'message',
      content: [{ type: 'text', text: whole }],
      stop_reason: 'end_turn',
    },
    Gemini: {
      candidates: [{ content: { parts: [{ text: whole }] }, finishReason: 'STOP' }],
      usageMetadata: { promptTokenCount: 1 },
    },
    Ollama: { ...ollama[2], message },
  }
  const ndjson = ollama.map((event) => `${JSON.stringify(event)}\n`).join('')
  const chunk = (delta, finish_reason) =>
    `data: ${JSON.stringify({ object: 'chat.completion.chunk', choices: [{ index: 0, delta, finish_reason }] })}\n\n`
  const sse = pieces.map((content) => chunk({ content })).join('') + chunk({}, 'stop')

  test.each([
    ['SSE', sse],
    ['SSE with Windows line ends', sse.replaceAll('\n', '\r\n')],
    [
      'SSE under its HTTP headers',
      `HTTP/1.1 200 OK\r\ncontent-type: text/event-stream\r\n\r\n${sse}`,
    ],
    ['SSE in colour', sse.replaceAll('data:', '\x1b[32mdata:\x1b[0m')],
    ['NDJSON', ndjson],
    ['NDJSON in a fence', `\`\`\`json\n${ndjson}\`\`\`\n`],
    ['NDJSON under a comment', `// captured on Monday\n${ndjson}`],
    ['an array of events under a title', `Monday\n${JSON.stringify(ollama, null, 2)}`],
    ...Object.entries(NOT_STREAMED).map(([vendor, reply]) => [
      `${vendor}’s whole reply`,
      JSON.stringify(reply, null, 2),
    ]),
    [
      'a reply as Python prints it',
      `{'object': 'chat.completion', 'usage': None, 'choices': [{'message': {'content': '${whole}'}}]}`,
    ],
    ['an array of events', JSON.stringify(ollama, null, 2)],
  ])('finds the reply in %s', async (_, capture) => {
    expect((await partsOf(capture))[0]).toEqual({ label: 'Message', text: whole })
  })

  test.each([
    '',
    '{"a": 1',
    'Sure:\n```json\n{"a": 1}\n```',
    '[{"type": "text", "text": "hello"}]',
    '[{"error": "none"}, {"name": "b"}]',
    '['.repeat(600),
    EXAMPLES[4].output,
  ])('plays plain output as it is: %#', async (text) => {
    expect(await partsOf(text)).toEqual([{ label: 'The text as it is', text }])
  })

  test('keeps the vendor’s reason for stopping', async () => {
    const [part] = await partsOf(chunk({ content: pieces[0] }) + chunk({}, 'length'))
    expect(part).toMatchObject({ text: pieces[0], ending: { code: 'truncated' } })
  })

  test('separates interleaved tool calls', async () => {
    const parts = await partsOf(EXAMPLES[3].output)
    expect(parts.map(({ label, text }) => [label, JSON.parse(text).from])).toEqual([
      ['Call 1: search_trains', 'Lisbon'],
      ['Call 2: search_trains', 'Porto'],
    ])
  })
})
