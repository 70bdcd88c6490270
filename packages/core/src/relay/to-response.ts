import type { RelayEvent } from './relay-event.ts'
import { type ExposeErrors, toRelayedError } from './relayed-error.ts'
import { type Relayable, toEvents } from './to-events.ts'

/** What `toResponse` and `pipeToResponse` accept. */
export interface RelayOptions {
  /** Added to the response's headers, and put in place of those with the same name. */
  headers?: ConstructorParameters<typeof Headers>[0]
  /**
   * By default a client gets an error's code and status, but not the vendor's words. `true` sends
   * them. A function returns the message to send, or `undefined` for the default.
   */
  exposeErrors?: ExposeErrors | undefined
  /** Milliseconds of silence before a keep-alive comment is sent. Default 15,000; 0 for none. */
  keepAlive?: number | undefined
}

const HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  // no-transform keeps compression from holding events back, as x-accel-buffering does nginx.
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
}

/** A client holds each event whole, so a long backlog goes out in several. */
const LONGEST_DELTA = 65_536

/** A timer set for longer, like one set for 0, fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1

const frame = (offset: number, event: RelayEvent): string =>
  `id: ${offset}\ndata: ${JSON.stringify(event)}\n\n`

async function* frames(stream: Relayable, expose?: ExposeErrors): AsyncGenerator<string, void> {
  let sent = 0
  for await (const event of toEvents(stream)) {
    if (event.type === 'reset') sent = 0
    if (event.type === 'text') {
      for (let at = 0; at < event.text.length; at += LONGEST_DELTA) {
        const text = event.text.slice(at, at + LONGEST_DELTA)
        sent += text.length
        yield frame(sent, { type: 'text', text })
      }
    } else if (event.type === 'end') {
      yield frame(sent, { ...event, error: event.error && toRelayedError(event.error, expose) })
    } else yield frame(sent, event)
  }
}

/**
 * A web `Response` that relays `stream` to `parseStream` or `useStreamedObject` in a client, with
 * its ending. A client that leaves aborts the stream.
 *
 * @example
 * export const POST = () => toResponse(provider.streamObject({ schema, prompt }))
 */
export function toResponse(stream: Relayable, options: RelayOptions = {}): Response {
  const { exposeErrors, keepAlive = 15_000 } = options
  const keepsAlive = keepAlive > 0 && keepAlive <= LONGEST_TIMER
  const encoder = new TextEncoder()
  const pending = frames(stream, exposeErrors)
  let cancelled = false

  // Nothing is made until the client reads, so what a slow one misses is merged, not queued.
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const send = (text: string): void => controller.enqueue(encoder.encode(text))
        const nudge = (): void => {
          if (!cancelled && controller.desiredSize === 0) send(': keep-alive\n\n')
        }
        const timer = keepsAlive ? setInterval(nudge, keepAlive) : undefined
        const next = await pending.next().finally(() => clearInterval(timer))
        if (cancelled) return
        if (next.done) controller.close()
        else send(next.value)
      },
      cancel(reason) {
        cancelled = true
        stream.abort(reason)
        void pending.return()
      },
    },
    { highWaterMark: 0 },
  )

  const headers = new Headers(options.headers)
  for (const [name, value] of Object.entries(HEADERS)) {
    if (!headers.has(name)) headers.set(name, value)
  }
  return new Response(body, { headers })
}
