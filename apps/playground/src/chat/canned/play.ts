import { parseTurn, type Turn, toResponse } from 'fieldstream'
import { onTime } from '../../playback/pace.ts'
import { eventsOfTurn } from '../../playback/turn-events.ts'
import type { ChatRequest } from '../request.ts'
import { nearestScript } from './nearest.ts'

const EVENTS_A_SECOND = 50
const OVERLOADED = {
  code: 'provider',
  message: 'The provider failed: overloaded (a simulated fault).',
}
/** Put before a result, so that a tool is seen to take a moment. */
const PAUSE = Array<undefined>(12).fill(undefined)

async function* eventsFor({ messages, isRetry }: ChatRequest): AsyncGenerator<object> {
  const script = nearestScript(`${messages.at(-1)?.content}`)
  const mark = { type: 'data', name: 'canned', value: script.question } as const
  // Vendors want the id of each call in a conversation to be its own.
  const parts = [mark, ...script.parts].map((part, at) => ({
    ...part,
    id: `m${messages.length}p${at}`,
  }))
  let events = eventsOfTurn({ fieldstream: 'turn', version: 1, parts }, 'token')
  if (script.fails && !isRetry) {
    events = [...events.slice(0, events.length * 0.6), { type: 'end', error: OVERLOADED }]
  }

  const ticks = events.flatMap((event) =>
    event.value instanceof Object ? [...PAUSE, event] : event,
  )
  for await (const event of onTime(ticks, EVENTS_A_SECOND)) if (event) yield event
}

/** Plays the canned turn that is nearest to the last message, at a model's pace. */
export const cannedTurn = (request: ChatRequest): Turn => parseTurn(eventsFor(request))

/** Answers as `/api/chat` does with no key, for the static build, which has no server. */
export async function cannedFetch(_url: string, { body }: RequestInit): Promise<Response> {
  return toResponse(cannedTurn(JSON.parse(`${body}`)), { exposeErrors: true })
}
