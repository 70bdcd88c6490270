import type { StreamError } from '../errors/stream-error.ts'
import { createDecoder, type Decoder } from '../source/decoder.ts'
import { type Chunks, openChunks, type Source } from '../source/source.ts'
import { httpError, sourceError } from '../source/source-error.ts'
import { createReply, type ReplyListener } from './reply.ts'
import { createUnframer, type Unframer } from './unframe.ts'

/** What an event may hold beside the model's text, in characters. */
const ENVELOPE_LENGTH = 1_000_000

/** How long a source that has said all it has to say is given to close, in milliseconds. */
const GRACE = 500

/**
 * Reads `source` to its end, and tells `listener` the reply that it holds. Returns the function
 * that cancels it, after which `listener` is not told of the end.
 */
export function readSource(source: Source, listener: ReplyListener, maxLength: number): () => void {
  const reply = createReply(listener, hurry)
  let chunks: Chunks | undefined
  let decoder: Decoder | undefined
  let unframer: Unframer | undefined
  let timer: ReturnType<typeof setTimeout> | undefined
  let failedStatus: number | undefined
  let failedBody = ''
  let begun = false
  let stopped = false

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
    reply.end(failedStatus ? httpError(failedStatus, failedBody) : error)
  }

  function write(text: string): void {
    if (failedStatus) failedBody += text
    else if (unframer) unframer.write(text)
    else listener.text(text)
    if (failedBody.length > 500) end()
  }

  async function pump(): Promise<void> {
    let body: unknown = await source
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
    chunks = openChunks(body)
    decoder = createDecoder(write, /charset="?([\w-]+)/i.exec(contentType)?.[1])
    unframer = createUnframer(listener, reply, contentType, maxLength + ENVELOPE_LENGTH)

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
        reply.read(value)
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
