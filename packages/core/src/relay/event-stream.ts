import type { RelayOptions } from './relay-events.ts'

/** The headers of the relay's response. */
const HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  // no-transform keeps compression from holding events back, as x-accel-buffering does nginx.
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
}

/** A timer set for longer, like one set for 0, fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1

/** One server-sent event. */
export const frame = (id: string | number, event: object): string =>
  `id: ${id}\ndata: ${JSON.stringify(event)}\n\n`

/** `frames` as bytes, with keep-alives. A frame is asked for only when the client reads. */
export function eventStream(
  frames: AsyncIterator<string>,
  { keepAlive = 15_000 }: RelayOptions,
  onCancel?: (reason: unknown) => void,
): ReadableStream<Uint8Array> {
  const keepsAlive = keepAlive > 0 && keepAlive <= LONGEST_TIMER
  const encoder = new TextEncoder()
  let timer: ReturnType<typeof setInterval> | undefined
  let cancelled = false

  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const send = (text: string): void => controller.enqueue(encoder.encode(text))
        const nudge = (): void => {
          if (controller.desiredSize === 0) send(': keep-alive\n\n')
        }
        if (keepsAlive) timer = setInterval(nudge, keepAlive)
        const next = await frames.next().finally(() => clearInterval(timer))
        if (cancelled) return
        if (next.done) controller.close()
        else send(next.value)
      },
      cancel(reason) {
        cancelled = true
        clearInterval(timer)
        onCancel?.(reason)
        void frames.return?.()
      },
    },
    { highWaterMark: 0 },
  )
}

/** `eventStream` as a response, with the relay's headers and the caller's. */
export function eventResponse(
  frames: AsyncIterator<string>,
  options: RelayOptions,
  onCancel?: (reason: unknown) => void,
): Response {
  const headers = new Headers(options.headers)
  for (const [name, value] of Object.entries(HEADERS)) {
    if (!headers.has(name)) headers.set(name, value)
  }
  return new Response(eventStream(frames, options, onCancel), { headers })
}
