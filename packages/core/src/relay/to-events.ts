import type { StreamError } from '../errors/stream-error.ts'
import type { StreamUpdate, Usage } from '../stream/stream.ts'
import { RELAY_VERSION, type RelayEvent } from './relay-event.ts'

/** A stream of any schema. */
export interface Relayable extends AsyncIterable<StreamUpdate> {
  readonly error: StreamError | undefined
  readonly usage: Usage | undefined
  abort(reason?: unknown): void
}

/** `stream` as the relay's events. The ending has its error whole, so is not yet fit for a client. */
export async function* toEvents(stream: Relayable): AsyncGenerator<RelayEvent<StreamError>, void> {
  let sent = 0
  yield { type: 'fieldstream', version: RELAY_VERSION }
  try {
    for await (const { delta, text } of stream) {
      if (text.length !== sent + delta.length) yield { type: 'reset' }
      sent = text.length
      yield { type: 'text', text: delta }
    }
  } catch (thrown) {
    if (!stream.error) throw thrown
  }
  yield { type: 'end', usage: stream.usage, error: stream.error }
}
