// Seeded turns, as an AI SDK route sends them: a UI message stream with a token in each event.
import { createDice, createDocument, shapes, tokenize } from '../documents.js'

function writing(type, id, size) {
  const text = createDice(size + id.length)
    .words(size)
    .slice(0, size)
    .trimEnd()
  const deltas = tokenize(text).map((delta) => ({ type: `${type}-delta`, id, delta }))
  return {
    values: [text],
    events: [{ type: `${type}-start`, id }, ...deltas, { type: `${type}-end`, id }],
  }
}

/** One call for each of `names`, which are shapes of document. Their tokens take turns. */
function calling(names, id, size) {
  const calls = names.map((toolName) => ({
    head: { toolCallId: `${id}-${toolName}`, toolName },
    ...createDocument(toolName, size),
  }))
  const queues = calls.map(({ head, head: { toolCallId }, tokens, value }) => [
    { type: 'tool-input-start', ...head },
    ...tokens.map((inputTextDelta) => ({ type: 'tool-input-delta', toolCallId, inputTextDelta })),
    { type: 'tool-input-available', ...head, input: value },
    { type: 'tool-output-available', toolCallId, output: 'Saved.' },
  ])
  const longest = Math.max(...queues.map(({ length }) => length))
  const rounds = Array.from({ length: longest }, (_, at) => queues.flatMap((it) => it[at] ?? []))
  return { values: calls.map(({ value }) => value), events: rounds.flat() }
}

/** Each step's pieces as one turn: its `frames` on the wire, and each part's final value. */
function turnOf(steps) {
  const events = steps.flatMap((pieces) => [
    { type: 'start-step' },
    ...pieces.flatMap((piece) => piece.events),
    { type: 'finish-step' },
  ])
  const data = [{ type: 'start' }, ...events, { type: 'finish' }].map((it) => JSON.stringify(it))
  return {
    values: steps.flat().flatMap(({ values }) => values),
    frames: [...data, '[DONE]'].map((line) => `data: ${line}\n\n`),
  }
}

/** 1 kB of reasoning, 4 kB of prose and three parallel calls of 5 kB, each times `scale`. */
export const createLongTurn = (scale) =>
  turnOf([
    [
      writing('reasoning', 'reasoning', 1000 * scale),
      writing('text', 'text', 4000 * scale),
      calling(shapes, 'call', 5000 * scale),
    ],
  ])

/** A turn of `steps` steps, each of two parts: a little prose and a small call. */
export const createShortSteps = (steps) =>
  turnOf(
    Array.from({ length: steps }, (_, step) => [
      writing('text', `text-${step}`, 400),
      calling(['table'], `call-${step}`, 300),
    ]),
  )
