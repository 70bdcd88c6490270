import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { parseStream, parseToolCalls, parseTurn } from '../index.ts'
import { collect, errorOf } from '../readers/testing/replies.ts'
import { byHand, outlineOf, paced, relayed, ui, viewOf } from './testing/views.ts'

const schema = z.object({ a: z.number() })
const CALL = '{"name": "f", "arguments": {"q": "<b>}"}}'
const f = ['f', { q: '<b>}' }]
const answer = ['answer', { a: 1 }]

async function expectAtEveryCut(text, parts, options) {
  expect(await outlineOf(parseTurn(text, options))).toEqual(parts)
  const whole = await viewOf(parseTurn(text, options))
  expect(await viewOf(parseTurn(text.split(''), options))).toEqual(whole)
  expect(await viewOf(relayed(parseTurn(paced(text.split('')), options), options))).toEqual(whole)
  for (let at = 1; at < text.length; at++) {
    expect(await viewOf(parseTurn([text.slice(0, at), text.slice(at)], options))).toEqual(whole)
  }
}

describe('markers in a message', () => {
  test.each([
    [
      '<think>\nHm.</think>\n\nHi.',
      [
        ['reasoning', 'Hm.'],
        ['text', 'Hi.'],
      ],
    ],
    ['<think>\n\n</think>\n\nHi.', [['text', 'Hi.']]],
    [
      'Hm, so.</think>\nHi.',
      [
        ['reasoning', 'Hm, so.'],
        ['text', 'Hi.'],
      ],
    ],
    [
      'One. <thinking>Hm.</thinking> Two.',
      [
        ['text', 'One. '],
        ['reasoning', 'Hm.'],
        ['text', 'Two.'],
      ],
    ],
    [
      '[THINK]Hm.[/THINK]Hi.<|im_end|>',
      [
        ['reasoning', 'Hm.'],
        ['text', 'Hi.'],
      ],
    ],
    [
      'Thinking...\nHm.\n...done thinking.\nHi.',
      [
        ['reasoning', 'Hm.\n'],
        ['text', 'Hi.'],
      ],
    ],
    [`Wait.\n<tool_call>\n${CALL}\n</tool_call>\nOK.`, [['text', 'Wait.\n'], f, ['text', 'OK.']]],
    [`<tool_call>${CALL}</tool_call>\n<tool_call>${CALL}</tool_call>`, [f, f]],
    [`[TOOL_CALLS][${CALL}, ${CALL}]`, [f, f]],
    ['[TOOL_CALLS]f[ARGS]{"q":"<b>}"}', [f]],
    [`<tool_call>${CALL}\n${CALL}</tool_call>`, [f, f]],
    ['<function=f>{"q":"<b>}"}</function>', [f]],
    ['<tool_call>{"arguments":{"q":"<b>}"},"name":"f"}</tool_call>', [f]],
    ['<tool_call>{"name":"f","arguments":"{\\"q\\":\\"<b>}\\"}"}</tool_call>', [f]],
    ['<tool_call>{"name":"f"}</tool_call>', [['f', {}]]],
    [
      `<think><tool_call>${CALL}</tool_call></think>`,
      [['reasoning', `<tool_call>${CALL}</tool_call>`]],
    ],
  ])('%j', (text, parts) => expectAtEveryCut(text, parts))

  test.each([
    'Use `<think>` or "<tool_call>", and a < b [1] <b>c</b>.',
    '```xml\n<think>a</think>\n```',
    '{"a":"<think>b</think>"}',
    'The <tool_call> tag ends at </tool_call>.',
    '<tool_call>{"a":1}</tool_call>',
    'Thinking...\nis hard.',
    'Return a List<Thought> from it.',
    '  Indented, and cut at <thi',
  ])('%j stays text', (text) => expectAtEveryCut(text, [['text', text]]))

  test('a written call is a call to parseStream and parseToolCalls too', async () => {
    const text = `Wait.\n<tool_call>${CALL}</tool_call>`.split('')
    expect(await parseStream(text).done()).toEqual(f[1])
    expect(await parseStream(`[TOOL_CALLS][${CALL}]`.split('')).done()).toEqual(f[1])
    expect((await errorOf(parseStream(text, { tool: false }))).code).toBe('no-json')
    const [{ name, stream }] = await collect(parseToolCalls(text))
    expect([name, await stream.done()]).toEqual(f)
  })
})

describe('the answer', () => {
  test.each([
    ['{"a":1}', [answer]],
    ['Here:\n```json\n{"a":1}\n```\nEnjoy.', [['text', 'Here:\n'], answer, ['text', 'Enjoy.']]],
    ['```\n{"a":1}\n```\n', [answer]],
    ['Sure! {"a":1} Done.', [['text', 'Sure! '], answer, ['text', 'Done.']]],
    ['<think>{"a":2}</think>{a: 1}', [['reasoning', '{"a":2}'], answer]],
    ['[A link](b), {c} and [1].\n{"a":1}', [['text', '[A link](b), {c} and [1].\n'], answer]],
    ['```js\nf({"a":2})\n```\n{"a":1}', [['text', '```js\nf({"a":2})\n```\n'], answer]],
    ['{"b":2}\nSo:\n{"a":1}', [['text', '{"b":2}\nSo:\n'], answer]],
    ['No idea.', [['text', 'No idea.']]],
  ])('%j', (text, parts) => expectAtEveryCut(text, parts, { schema }))

  test('fills live, and no text part ever shows its JSON or its fence', async () => {
    const { source, send } = byHand()
    const turn = parseTurn(source, { schema: z.object({ a: z.string() }) })
    const shown = new Set()
    for (const char of 'Here it is.\n```json\n{"a":"b c') {
      await send(char)
      for (const part of turn.parts) shown.add(part)
    }
    expect(turn.answer.value).toEqual({ a: 'b c' })
    expect([...shown].map((part) => part.text?.value)).toEqual(['Here it is.\n', undefined])
    expect(turn.parts[0].text.status).toBe('complete')
    expect(turn.parts[1].stream).toBe(turn.answer)
  })

  const steps = (first, last) => [
    ui.step,
    ...ui.text(first),
    ui.call('c', 'f', { a: 3 }),
    ...(last ? [ui.step, ...ui.text(last)] : []),
    ui.finish,
  ]

  test("is the last step's: a draft goes, and JSON in a sentence stays prose", async () => {
    const call = ['f', { a: 3 }]
    expect(await outlineOf(parseTurn(steps('{"a":2}', '{"a":1}'), { schema }))).toEqual([
      call,
      answer,
    ])
    const aloud = 'I send {"a":3} now.'
    const turn = parseTurn(steps(aloud, '{"a":1}'), { schema })
    expect(await outlineOf(turn)).toEqual([['text', aloud], call, answer])
    expect(await parseStream(steps('{"a":2}', '{"a":1}')).done()).toEqual({ a: 1 })
  })

  test.each([
    ['Let me look.', undefined, 'a call to "f"'],
    ['I send {"a":3} now.', undefined, 'a call to "f"'],
    ['{"a":2}', 'Sorry.', 'Sorry.'],
  ])("is never a call's arguments or a draft: %j, %j", async (first, last, words) => {
    const turn = parseTurn(steps(first, last), { schema })
    expect(await errorOf(turn.answer)).toMatchObject({
      code: 'no-json',
      message: expect.stringContaining(words),
    })
    expect(turn.answer.value).toBeUndefined()
    expect(turn.status).toBe('complete')
  })

  test('may follow a call in the same step', async () => {
    const events = [...ui.text('OK.'), ui.call('c', 'f', {}), ...ui.text('{"a":1}'), ui.finish]
    expect(await parseTurn(events, { schema }).answer.done()).toEqual({ a: 1 })
  })

  test('fails with its turn, since a correction may have been cut off', async () => {
    const events = [...ui.text('{"a":1}\nWrong. So:'), { type: 'finish', finishReason: 'length' }]
    const { answer: stream } = relayed(parseTurn(events, { schema }), { schema })
    expect([(await errorOf(stream)).code, stream.value]).toEqual(['truncated', { a: 1 }])
  })

  test('is found by a client whose server had no schema', async () => {
    const turn = relayed(parseTurn(paced(steps('{"a":2}', 'So:\n{"a":1}'))), { schema })
    expect(await outlineOf(turn)).toEqual([['f', { a: 3 }], ['text', 'So:\n'], answer])
  })

  test("is coerced at the server's word, also when saved", async () => {
    const turn = relayed(parseTurn('{"a":"1"}', { schema, coerce: true }), { schema })
    expect(await turn.answer.done()).toEqual({ a: 1 })
    expect(parseTurn(turn.toJSON(), { schema }).answer.value).toEqual({ a: 1 })
  })
})
