import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { parseTurn, toResponse } from '../index.ts'
import { toSse } from '../readers/testing/replies.ts'
import { cut, utf8 } from '../testing/chunking.ts'
import { SEEDED } from '../testing/seeded.ts'
import { PartList } from './part-list.ts'
import { paced, relayed, restored, ui, viewOf } from './testing/views.ts'

const tools = { f: z.object({ n: z.number() }) }
const schema = z.object({ a: z.string() })

const prose = fc
  .array(
    fc.constantFrom(
      ...[
        'Hi é😀',
        ' ',
        '\n',
        'So:\n',
        '"',
        '[1]',
        '{x}',
        '<b>',
        '<think>',
        '</think>',
        '```json\n',
        '\n```\n',
      ],
      ...[
        '{"a":"b"}',
        '{"a":"c',
        '{"z":1}',
        '{}',
        '<tool_call>{"name":"f","arguments":{"n":1}}</tool_call>',
      ],
    ),
    { minLength: 1, maxLength: 6 },
  )
  .map((pieces) => pieces.join(''))

const move = fc.oneof(
  { weight: 3, arbitrary: fc.record({ text: prose }) },
  fc.record({
    args: fc.constantFrom('{"n":1}', '{"n":"x"}', '{"n":', '{n: 2}', ''),
    result: fc.constantFrom('tool-output-available', 'tool-output-error', 'none'),
  }),
  fc.record({
    event: fc.constantFrom(
      ui.step,
      { type: 'reset-step' },
      { type: 'reasoning-delta', id: 'r', delta: 'Hm.' },
      { type: 'data-a', id: 'd', data: [1] },
      { type: 'source-url', url: 'u' },
    ),
  }),
)

const script = fc.record({
  moves: fc.array(move, { maxLength: 7 }),
  ending: fc.constantFrom(
    [ui.finish],
    [{ type: 'finish', totalUsage: { inputTokens: 1, outputTokens: 2 } }],
    [{ type: 'finish', finishReason: 'length' }],
    [{ type: 'error', errorText: 'Down.' }],
  ),
  options: fc.constantFrom({}, { tools }, { tools, schema }, { schema }),
})
const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 3 })

/** The first piece stands apart, since pieces that each repeat the last are read as restatements. */
const piecesOf = (text, lengths) => [
  text.slice(0, 2),
  text.slice(2, 3),
  ...cut(text.slice(3), lengths),
]

function eventsOf({ moves, ending }, lengths) {
  const events = moves.flatMap(({ text, args, result, event }, at) => {
    if (event) return event
    if (text) return ui.text(...piecesOf(text, lengths))
    const toolCallId = `c${at}`
    return [
      { type: 'tool-input-start', toolCallId, toolName: 'f' },
      ...piecesOf(args, lengths).map((inputTextDelta) => ({
        type: 'tool-input-delta',
        toolCallId,
        inputTextDelta,
      })),
      { type: result, toolCallId, output: { at }, errorText: 'No.' },
    ]
  })
  return [{ type: 'start' }, ...events, ...ending]
}

const RUNS = { ...SEEDED, numRuns: Math.ceil(SEEDED.numRuns / 2) }

test('no chunking of the text or the bytes changes a turn', () =>
  fc.assert(
    fc.asyncProperty(script, sizes, async (it, lengths) => {
      const whole = await viewOf(parseTurn(eventsOf(it, [999]), it.options))
      const bytes = cut(
        utf8(toSse(eventsOf(it, lengths)).join('')),
        lengths.map((n) => n * 7),
      )
      expect(await viewOf(parseTurn(bytes, it.options))).toEqual(whole)
    }),
    RUNS,
  ))

test('direct equals relayed, live or late, equals restored', () =>
  fc.assert(
    fc.asyncProperty(script, sizes, async (it, lengths) => {
      const turn = parseTurn(paced(eventsOf(it, lengths)), it.options)
      const live = relayed(turn, it.options)
      const direct = await viewOf(turn)
      expect(await viewOf(live)).toEqual(direct)
      expect(await viewOf(relayed(turn, it.options))).toEqual(direct)
      const saved = restored(live, it.options)
      expect(saved.status).toBe(direct.status)
      expect(await viewOf(saved)).toEqual(direct)
    }),
    RUNS,
  ))

test('ids are unique, text only grows, and every field ends settled', () =>
  fc.assert(
    fc.asyncProperty(script, sizes, async (it, lengths) => {
      const turn = parseTurn(eventsOf(it, lengths), it.options)
      const histories = new Map()
      turn.subscribe(() => {
        for (const { text } of turn.parts) {
          if (!text || histories.has(text)) continue
          histories.set(text, [])
          text.subscribe(() => histories.get(text).push(text.value))
        }
      })
      const { parts } = await viewOf(turn)
      expect(new Set(parts.map(({ id }) => id)).size).toBe(parts.length)
      expect(JSON.stringify(parts)).not.toMatch(/"pending"|"streaming"/)
      for (const values of histories.values()) {
        expect(values.every((value, at) => value.startsWith(values[at - 1] ?? ''))).toBe(true)
      }
    }),
    RUNS,
  ))

test('the work for each part is the same at 100 parts and at 1,000, through the relay', async () => {
  async function looksAt(count) {
    let looks = 0
    const { add } = PartList.prototype
    // Whatever looks at a part, in the turn or in the relay, reads one of these.
    const spy = vi.spyOn(PartList.prototype, 'add').mockImplementation(function (entry, ...rest) {
      for (const name of ['head', 'text', 'isWithdrawn']) {
        let value = entry[name]
        Object.defineProperty(entry, name, {
          get: () => ++looks && value,
          set: (next) => (value = next),
        })
      }
      add.call(this, entry, ...rest)
    })
    const step = (at) => [
      ui.step,
      ...ui.text('One ', 'two.'),
      ui.call(`c${at}`, 'f', { n: at }),
      ui.output(`c${at}`, at),
    ]
    const events = Array.from({ length: count / 2 }, (_, at) => step(at)).flat()
    const parts = await parseTurn(
      toResponse(parseTurn([...events, ui.finish], { tools, schema })),
    ).done()
    spy.mockRestore()
    expect(parts).toHaveLength(count)
    return looks / count
  }
  const few = await looksAt(100)
  expect(few).toBeGreaterThan(0)
  expect(await looksAt(1000)).toBeLessThan(few * 1.2)
})
