import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { createTurn, parseStream, toResponse } from '../index.ts'
import { recordings } from '../readers/testing/recordings.ts'
import { errorOf, replies, toNdjson, toSse } from '../readers/testing/replies.ts'
import cases from '../readers/testing/wire-cases.json' with { type: 'json' }
import { parseHookStream } from './hook-kit.ts'

async function outcomeOf(stream) {
  const { code } = (await errorOf(stream)) ?? {}
  return { code, value: stream.value, text: stream.text, usage: stream.usage }
}

async function expectTheSame(source, options) {
  const full = await outcomeOf(parseStream(source, options))
  expect(await outcomeOf(parseHookStream(source, options))).toEqual(full)
}

const calls = [
  { name: 'f', args: ['{"a":', '"}{"}'] },
  { name: 'g', args: [] },
]

test.each(Object.keys(replies))(
  "the hook's stream reads %s as the public one does",
  async (format) => {
    for (const reply of [
      { text: ['{"a"', ':1}'] },
      { text: ['Hm.'], calls },
      { text: ['[1'], ending: 'length' },
    ]) {
      const events = replies[format](reply)
      for (const source of [events, toSse(events), toNdjson(events)]) {
        for (const tool of [undefined, 'g', false]) await expectTheSame(source, { tool })
      }
    }
  },
)

describe.skipIf(recordings.length === 0)('and recordings', () => {
  test.each(recordings)('$file', ({ body }) => expectTheSame(body))
})

const streamed = (...texts) => toSse(replies.chat({ text: texts })).join('')
const FAULTS = [
  ...cases.filter(({ api }) => !api),
  { name: 'restated', wire: streamed('{"a', '{"a":1', '{"a":1}'), expect: { value: { a: 1 } } },
  { name: 'closed', wire: streamed('{"a":1}', '{"a":1,"b":2}'), expect: { value: { a: 1, b: 2 } } },
  {
    name: "Ollama's whole reply",
    wire: JSON.stringify(
      {
        model: 'm',
        created_at: '2026',
        message: { role: 'assistant', content: '[1]' },
        done: true,
      },
      null,
      2,
    ),
    expect: { value: [1] },
  },
  {
    name: "the Claude CLI's output",
    wire: '{"type":"system","subtype":"init","session_id":"x"}\n{"type":"result","session_id":"x"}\n',
    expect: { error: 'provider' },
  },
]

test.each(FAULTS)('$name is right or refused, and right through parseStream', async (it) => {
  const { wire, text = wire, expect: right } = it
  const options = { ...it.options, schema: it.schema ? z.fromJSONSchema(it.schema) : undefined }
  const { code, value } = await outcomeOf(parseHookStream(text, options))
  if (!code) expect(value).toEqual(right.value)
  const mended = await outcomeOf(parseHookStream(parseStream(text, options)))
  expect(mended).toMatchObject(
    right.error ? { code: right.error } : { code: undefined, value: right.value },
  )
})

test('a refusal names the mend, and so does a turn', async () => {
  const written = parseHookStream('<tool_call>{"name":"f","arguments":{}}</tool_call>')
  expect((await errorOf(written)).message).toContain('fieldstream/react/coerce')
  expect((await errorOf(parseHookStream(toResponse(createTurn())))).message).toContain('as a turn')
})
