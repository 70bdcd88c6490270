import { STREAM_VERSION } from '../readers/relay-event.ts'
import { eventResponse, eventStream, frame } from './event-stream.ts'
import { type Relayable, type RelayOptions, relayEvents } from './relay-events.ts'

/** A stream's events have the length of its text as their id. A turn's are counted. */
async function* frames(from: Relayable, options: RelayOptions): AsyncGenerator<string, void> {
  let isCounted = false
  let id = 0
  for await (const event of relayEvents(from, options)) {
    if (event.type === 'fieldstream') isCounted = event.version !== STREAM_VERSION
    if (event.type === 'text') id += event.text.length
    if (event.type === 'reset' && !isCounted) id = 0
    yield frame(isCounted ? id++ : id, event)
  }
}

/**
 * A web `Response` that relays a stream or a turn, with its ending, to `parseStream`, `parseTurn`
 * or a hook in a client. A client that leaves aborts it.
 *
 * @example
 * export const POST = () => toResponse(provider.streamObject({ schema, prompt }))
 */
export function toResponse(from: Relayable, options: RelayOptions = {}): Response {
  return eventResponse(frames(from, options), options, (reason) => from.abort(reason))
}

/**
 * The relay as a stream of bytes, which a Server Action can return and a Server Component can pass
 * down. The client reads it as any other source.
 */
export function toReadable(
  from: Relayable,
  options: Omit<RelayOptions, 'headers'> = {},
): ReadableStream<Uint8Array> {
  return eventStream(frames(from, options), options, (reason) => from.abort(reason))
}
