import { parseStream } from 'fieldstream'
import { fromClaudeAgent } from 'fieldstream/sources'
import { describe, expect, test } from 'vitest'
import { claudeAgent } from './testing/agents.ts'
import { ANSWERING, answered, LOOKING, readTurn, schema, WORDS } from './testing/script.ts'

const read = (messages) => readTurn(fromClaudeAgent(messages), { schema })
const both = claudeAgent([LOOKING, ANSWERING])

test('reads whole messages, where partial ones were not asked for', async () => {
  expect(await read(claudeAgent([LOOKING, ANSWERING], { isPartial: false }))).toEqual(answered())
})

test('reads a result alone', async () => {
  expect((await read(both.slice(-1))).parts).toEqual([['answer', { warmer: 'Rome' }]])
})

test("leaves out a subagent's messages", async () => {
  const nested = claudeAgent([{ ...LOOKING, id: 'sub' }]).map((it) => ({
    ...it,
    parent_tool_use_id: 'call_rome',
  }))
  expect(await read(both.toSpliced(5, 0, ...nested))).toEqual(answered())
})

test('withdraws a message that broke off, or that a later one supersedes', async () => {
  const first = claudeAgent([{ ...LOOKING, id: 'first' }]).slice(0, -1)
  expect(
    await read([
      ...first.slice(0, 9),
      { type: 'stream_event', event: { type: 'message_stop' } },
      ...both.slice(1),
    ]),
  ).toEqual(answered())

  const [, next, ...rest] = claudeAgent([LOOKING, ANSWERING], { isPartial: false })
  expect(await read([...first, { ...next, supersedes: ['first'] }, ...rest])).toEqual(answered())
})

describe.each([true, false])('structured output, with partial messages %s', (isPartial) => {
  const giving = (id, warmer, outcome) => ({
    ...ANSWERING,
    id,
    text: '',
    calls: [{ id, name: 'StructuredOutput', input: { warmer }, ...outcome }],
  })
  const steps = [
    giving('a', 7, { error: 'No string' }),
    giving('b', 'Rome', { output: 'Taken' }),
    { ...ANSWERING, text: 'Done.' },
  ]
  const messages = claudeAgent(steps, {
    isPartial,
    result: { structured_output: { warmer: 'Rome' } },
  })

  test('is the answer, once, whatever comes before or after it', async () => {
    expect((await read(messages)).parts).toEqual([
      ['answer', { warmer: 'Rome' }],
      ['text', 'Done.'],
    ])
    expect(await parseStream(fromClaudeAgent(messages), { schema }).done()).toEqual({
      warmer: 'Rome',
    })
  })
})

test('an API error is the failure, and no text', async () => {
  const content = [{ type: 'text', text: WORDS }]
  const { parts, error } = await read([
    { type: 'assistant', error: 'rate_limit', message: { id: 'a', content } },
    { type: 'result', subtype: 'success', is_error: true, result: WORDS },
  ])
  expect([parts, error.code, error.message]).toEqual([
    [],
    'provider',
    expect.stringContaining(WORDS),
  ])
})

test('a limit names its option', async () => {
  const { error } = await read([{ type: 'result', subtype: 'error_max_turns', is_error: true }])
  expect(error).toMatchObject({ code: 'truncated', message: expect.stringContaining('maxTurns') })
})
