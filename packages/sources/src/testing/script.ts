import { parseTurn } from 'fieldstream'
import { z } from 'zod'

/** One turn of two steps, which each format's fixture tells in its own way. */
export const LOOKING = {
  id: 'one',
  reasoning: 'Two cities.',
  text: 'Let me look.',
  calls: [
    { id: 'call_rome', name: 'weather', input: { city: 'Rome' }, output: { degrees: 18 } },
    { id: 'call_oslo', name: 'weather', input: { city: 'Oslo' }, error: 'No data' },
  ],
}
export const ANSWERING = { id: 'two', reasoning: '', text: '{"warmer":"Rome"}', calls: [] }
export const CUT_OFF = { ...ANSWERING, text: '{"warmer":"Ro', isCutOff: true }

/** Each step's usage. */
export const USAGE = { inputTokens: 10, outputTokens: 5 }
export const WORDS = 'The vendor says so'

export const tools = { weather: z.object({ city: z.string() }) }
export const schema = z.object({ warmer: z.string() })

/** `text` in pieces, as a model sends it. */
export const pieces = (text) => text.match(/.{1,5}/gs) ?? []
export const argumentsOf = (call) => JSON.stringify(call.input)

function outcomeOf({ status, value, issues }) {
  if (status === 'invalid') return [{ error: issues[0].message }]
  return value === undefined ? [] : [value]
}

/** A part as plain data. */
export function summarise(part) {
  if (part.type === 'tool') return [part.name, part.input.value, ...outcomeOf(part.output)]
  if (part.type === 'answer') return ['answer', part.stream.value]
  return part.type === 'data'
    ? [`data ${part.name}`, part.data.value]
    : [part.type, part.text.value]
}

/** Reads `source` to its end, well or badly. */
export async function readTurn(source, options) {
  const turn = parseTurn(source, { tools, ...options })
  await turn.done().catch(() => {})
  return { parts: turn.parts.map(summarise), usage: turn.usage, error: turn.error }
}

/** What the first step gives. */
export const LOOKED = {
  parts: [
    ['reasoning', 'Two cities.'],
    ['text', 'Let me look.'],
    ['weather', { city: 'Rome' }],
    ['weather', { city: 'Oslo' }],
  ],
  usage: USAGE,
  error: undefined,
}

/** What both steps give, with the tools' results between them. */
export const answered = (error = 'No data') => ({
  parts: [
    ...LOOKED.parts.slice(0, 2),
    ['weather', { city: 'Rome' }, { degrees: 18 }],
    ['weather', { city: 'Oslo' }, { error }],
    ['answer', { warmer: 'Rome' }],
  ],
  usage: { inputTokens: 20, outputTokens: 10 },
  error: undefined,
})

export const toSse = (events) => events.map((it) => `data: ${JSON.stringify(it)}\n\n`).join('')
export const toNdjson = (events) => events.map((it) => `${JSON.stringify(it)}\n`).join('')
