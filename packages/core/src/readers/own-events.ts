import type { StreamError } from '../errors/stream-error.ts'
import { isFilling } from '../fields/status.ts'
import type { Feed } from '../stream/feed.ts'
import { feedOf } from '../stream/stream-node.ts'
import { type RelayEvent, STREAM_VERSION } from './relay-event.ts'

/** The relay's events with their errors whole, so not yet fit for a client. */
export type OwnEvents = AsyncGenerator<RelayEvent<StreamError>, void>

/** The method by which a turn gives its events, so that no reader of them imports turns. */
export const TURN_EVENTS: unique symbol = Symbol.for('fieldstream.turn')

/** The events of `source`, if it is one of our own streams or turns. */
export function ownEvents(source: unknown, hasReasoning?: boolean): OwnEvents | undefined {
  const feed = feedOf(source)
  return feed ? streamEvents(feed) : Object(source)[TURN_EVENTS]?.(hasReasoning)
}

/** Reads only the text: a snapshot for each token would take quadratic time. */
async function* streamEvents(feed: Feed): OwnEvents {
  const { stream } = feed
  let { text } = feed
  let coerces: boolean | undefined
  for (let sent = 0; ; ) {
    // A stream that reads another relay learns late that it coerces.
    if (coerces !== feed.coerces) {
      coerces = feed.coerces
      yield { type: 'fieldstream', version: STREAM_VERSION, coerce: coerces || undefined }
    } else if (text !== feed.text) {
      text = feed.text
      if (sent) yield { type: 'reset' }
      sent = 0
    } else if (text.length > sent) {
      const delta = text.since(sent)
      sent = text.length
      yield { type: 'text', text: delta }
    } else if (feed.isStopped && !isFilling(stream.status)) break
    else await feed.changed()
  }
  yield { type: 'end', usage: stream.usage, error: stream.error }
}
