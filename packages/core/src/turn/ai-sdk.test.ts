import { Output, simulateReadableStream, stepCountIs, streamObject, streamText, tool } from 'ai'
import { MockLanguageModelV3 } from 'ai/test'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { parseStream, parseTurn } from '../index.ts'
import { outlineOf, relayed, restored, viewOf } from './testing/views.ts'

const schema = z.object({ degrees: z.number() })
const city = z.object({ city: z.string() })

const finish = (unified) => ({
  type: 'finish',
  finishReason: { unified },
  usage: { inputTokens: { total: 3 }, outputTokens: { total: 4 } },
})
const prose = (kind, ...deltas) => [
  { type: `${kind}-start`, id: '0' },
  ...deltas.map((delta) => ({ type: `${kind}-delta`, id: '0', delta })),
  { type: `${kind}-end`, id: '0' },
]
const call = (id, input) => [
  { type: 'tool-input-start', id, toolName: 'weather' },
  { type: 'tool-input-delta', id, delta: input },
  { type: 'tool-input-end', id },
  { type: 'tool-call', toolCallId: id, toolName: 'weather', input },
]
const LAST_STEP = [...prose('text', '{"degrees"', ':3}'), finish('stop')]

function modelOf(...steps) {
  const quickly = { initialDelayInMs: null, chunkDelayInMs: null }
  const doStream = async () => ({
    stream: simulateReadableStream({ chunks: steps.shift(), ...quickly }),
  })
  return new MockLanguageModelV3({ doStream })
}

function agent() {
  const first = [
    ...prose('reasoning', 'Hm.'),
    ...prose('text', 'Let me look.\n', '{"degrees":0}'),
    ...call('a', '{"city":"Oslo"}'),
    ...call('b', '{"city":"Atlantis"}'),
    finish('tool-calls'),
  ]
  async function execute(input) {
    if (input.city === 'Atlantis') throw new Error('Sunk.')
    return 3
  }
  return streamText({
    model: modelOf(first, LAST_STEP),
    prompt: 'How cold is it?',
    tools: { weather: tool({ inputSchema: city, execute }) },
    output: Output.object({ schema }),
    stopWhen: stepCountIs(2),
  })
}

test.each([
  ['fullStream', () => agent().fullStream, { inputTokens: 6, outputTokens: 8 }],
  ['route', () => agent().toUIMessageStreamResponse({ onError: ({ message }) => message })],
])("a two-step agent's %s", async (_name, source, usage) => {
  const options = { tools: { weather: city }, schema }
  const turn = parseTurn(source(), options)
  const client = relayed(turn, options)
  expect(await outlineOf(turn)).toEqual([
    ['reasoning', 'Hm.'],
    ['text', 'Let me look.\n'],
    ['weather', { city: 'Oslo' }],
    ['weather', { city: 'Atlantis' }],
    ['answer', { degrees: 3 }],
  ])
  expect(turn.parts[2].output.value).toBe(3)
  expect(turn.parts[3].output.issues).toMatchObject([{ message: 'Sunk.' }])
  expect([turn.status, turn.usage]).toEqual(['complete', usage])
  expect(await viewOf(client)).toEqual(await viewOf(turn))
  expect(await viewOf(restored(client, options))).toEqual(await viewOf(turn))
  expect(await parseStream(source()).done()).toEqual({ degrees: 3 })
})

test("streamObject's fullStream", async () => {
  const { fullStream } = streamObject({ model: modelOf(LAST_STEP), prompt: 'How cold?', schema })
  const stream = parseStream(fullStream)
  expect(await stream.done()).toEqual({ degrees: 3 })
  expect(stream.usage).toEqual({ inputTokens: 3, outputTokens: 4 })
})
