import type { StreamError } from '../errors/stream-error.ts'
import { createDecoder, type Decoder } from '../source/decoder.ts'
import { type Chunks, openChunks } from '../source/source.ts'
import { httpError, sourceError } from '../source/source-error.ts'
import type { Intake, Unframer } from './framing/split-events.ts'
import type { EventReader, PartWriter, ReplyListener } from './listener.ts'
import { ownEvents } from './own-events.ts'
import { opensRelay, type ReadParts, readRelay } from './relay.ts'

/** What can be read beside plain text and the relay. Only what is passed in is bundled. */
export interface Wire {
  /** Tells the model's own text from events. None is longer than `maxLength`. */
  unframe(intake: Intake, contentType: string, maxLength: number): Unframer
  /** Reads events that are not the relay's. It calls `close` at an end marker. */
  readEvents(listener: ReplyListener, close: () => void): EventReader
  /** Reads a turn's relay. */
  readonly readParts?: ReadParts | undefined
  /** The body inside an adapter's source and the wire that reads it, if `source` is one. */
  unwrap?(source: unknown): [body: unknown, wire: Wire] | undefined
}

/** What an event may hold beside the model's text, in characters. */
export const ENVELOPE_LENGTH = 1_000_000

/** How long a source that has said all it has to say is given to close, in milliseconds. */
const GRACE = 500

/**
 * Reads `source` to its end, and tells `listener` the reply that it holds. Returns the function
 * that cancels it, after which `listener` is not told of the end.
 */
export function readSource(
  source: unknown,
  listener: ReplyListener,
  maxLength: number,
  wire: Wire,
): () => void {
  let chunks: Chunks | undefined
  let decoder: Decoder | undefined
  let unframer: Unframer | undefined
  let plain: PartWriter | undefined
  let events: EventReader | undefined
  let timer: ReturnType<typeof setTimeout> | undefined
  let failedStatus: number | undefined
  let failedBody = ''
  let begun = false
  let stopped = false

  const intake: Intake = {
    text(text) {
      if (!text) return
      if (events) return events.text(text)
      plain ??= listener.open({ kind: 'text' })
      plain?.write(text)
    },
    retract: () => plain?.withdraw(),
    event(event, name) {
      events ??= opensRelay(event)
        ? readRelay(listener, hurry, wire.readParts)
        : wire.readEvents(listener, hurry)
      events.read(event, name)
    },
  }

  function stop(): void {
    stopped = true
    clearTimeout(timer)
    chunks?.cancel().catch(() => {})
    chunks = undefined
  }

  // Cancelling at once would cost a well-behaved server its reusable connection.
  function hurry(): void {
    if (!stopped) timer ??= setTimeout(end, GRACE)
  }

  function end(error?: StreamError): void {
    if (stopped) return
    stop()
    try {
      const cut = decoder?.end()
      // Each event format has its own way to tell that it was cut.
      if (!unframer?.end()) error ??= cut
    } catch (thrown) {
      error ??= sourceError(thrown, begun)
    }
    if (failedStatus) error = httpError(failedStatus, failedBody)
    if (events) events.end(error)
    else listener.end({ error })
  }

  function write(text: string): void {
    if (failedStatus) failedBody += text
    else if (unframer) unframer.write(text)
    else intake.text(text)
    if (failedBody.length > 500) end()
  }

  async function pump(): Promise<void> {
    let body: unknown = await source
    const adapted = wire.unwrap?.(body)
    if (adapted) {
      wire = adapted[1]
      // An adapter judges a reply with no events too.
      events = wire.readEvents(listener, hurry)
      body = await adapted[0]
    }
    let contentType = ''
    const response: Partial<Response> = Object(body)
    if (typeof response.ok === 'boolean') {
      contentType = response.headers?.get('content-type') ?? ''
      if (!response.ok) {
        failedStatus = response.status
        hurry()
      }
      // React Native's fetch has no streaming body.
      body = response.body ?? (await response.text?.())
    }
    chunks = openChunks(body, ownEvents(body))
    decoder = createDecoder(write, /charset="?([\w-]+)/i.exec(contentType)?.[1])
    unframer = wire.unframe(intake, contentType, maxLength + ENVELOPE_LENGTH)

    while (chunks && !stopped) {
      const { done, value } = await chunks.next()
      if (done || stopped) chunks = undefined
      else if (typeof value === 'string') decoder.write(value)
      else if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) {
        decoder.write(value instanceof ArrayBuffer ? new Uint8Array(value) : (value as Uint8Array))
      } else {
        // Text among events is the model's own, and is never framed.
        unframer?.end()
        unframer = undefined
        intake.event(value)
      }
      begun = true
    }
  }

  pump()
    .then(
      () => end(),
      (thrown) => end(sourceError(thrown, begun)),
    )
    // A source that arrived after the stream had stopped is still open.
    .then(stop)
  return stop
}
