import { parseTurn, toResponse } from '../../index.ts'

const fieldOf = ({ status, value }) => [status, value]

/** All that a user can see of a part. */
function partView(part) {
  const { type, id, name } = part
  if (type === 'tool') {
    const { input, output } = part
    const failure = output.issues[0]?.message
    return {
      type,
      id,
      name,
      input: fieldOf(input),
      code: input.error?.code,
      output: fieldOf(output),
      failure,
    }
  }
  if (type === 'data') return { type, id, name, data: fieldOf(part.data) }
  return { type, id, text: fieldOf(part.text ?? part.stream) }
}

/** All that a user can see of a turn, once it has settled. */
export async function viewOf(turn) {
  await turn.done().catch(() => {})
  const { status, usage, error, answer, parts } = turn
  return {
    status,
    usage,
    code: error?.code,
    answer: answer && [...fieldOf(answer), answer.error?.code],
    parts: parts.map(partView),
  }
}

/** Each part as its type, or its name, and its value. */
export async function outlineOf(turn) {
  await turn.done().catch(() => {})
  return turn.parts.map((part) => [
    part.name ?? part.type,
    (part.text ?? part.input ?? part.stream ?? part.data).value,
  ])
}

/** `turn` as a client sees it that follows it from now on. */
export const relayed = (turn, options) =>
  parseTurn(toResponse(turn, { exposeErrors: true }), options)

/** `turn` as it comes back from a database. */
export const restored = (turn, options) => parseTurn(JSON.parse(JSON.stringify(turn)), options)

/** Gives a relay's reader time to see each event by itself. */
export async function* paced(events) {
  for (const event of events) {
    yield event
    await new Promise((resolve) => setImmediate(resolve))
  }
}

/** A source that is given its events by hand. `send` resolves once they have been read. */
export function byHand() {
  let controller: ReadableStreamDefaultController
  const hand = {
    isCancelled: false,
    source: new ReadableStream({
      start(given) {
        controller = given
      },
      cancel() {
        hand.isCancelled = true
      },
    }),
    send(...events) {
      for (const event of events) controller.enqueue(event)
      return new Promise((resolve) => setImmediate(resolve))
    },
    close: () => controller.close(),
  }
  return hand
}

/** The AI SDK's UI message stream, in short. */
export const ui = {
  step: { type: 'start-step' },
  finish: { type: 'finish' },
  text: (...pieces) => [
    ...pieces.map((delta) => ({ type: 'text-delta', id: '0', delta })),
    { type: 'text-end', id: '0' },
  ],
  call: (toolCallId, toolName, input) => ({
    type: 'tool-input-available',
    toolCallId,
    toolName,
    input,
  }),
  output: (toolCallId, output) => ({ type: 'tool-output-available', toolCallId, output }),
}
