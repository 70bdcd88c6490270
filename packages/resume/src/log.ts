import type { StreamErrorCode } from 'fieldstream'

/** A stream's relay events so far, each as JSON. */
export interface Log {
  /** All but the ending. An event's id is its index. */
  readonly events: readonly string[]
  readonly ending: string | undefined
  /** Resolves when there may be more. */
  more(): Promise<void>
}

/** The id of a stream's ending, and so the place of a client that has it all. */
export const END = 'end'

/** The last event that a client has: its index, or -1 for none. */
export type Position = number | typeof END

/** Events are sent together up to about this many characters. */
const LONGEST_CHUNK = 65_536

/** An ending that stands in for the stream's own. */
export const failure = (code: StreamErrorCode, message: string): string =>
  JSON.stringify({ type: 'end', error: { code, message } })

const MISSING = failure('network', 'Last-Event-ID is past the end of this stream. Try again.')

const frame = (id: Position, json: string): string => `id: ${id}\ndata: ${json}\n\n`

/** The events of `log` that come `after` a position, as SSE, until the ending or the `signal`. */
export async function* framesOf(
  log: Log,
  after: Position,
  signal: AbortSignal,
): AsyncGenerator<string, void> {
  if (after === END) return
  // The client that started a stream does not wait for the store, so it may be ahead of the log.
  let next = after + 1
  // Servers hold a response's headers back until its first chunk.
  if (next && next >= log.events.length && !log.ending) yield ': resumed\n\n'
  while (!signal.aborted) {
    let chunk = ''
    for (; next < log.events.length && chunk.length < LONGEST_CHUNK; next++) {
      chunk += frame(next, log.events[next] as string)
    }
    if (chunk) yield chunk
    else if (!log.ending) await log.more()
    else {
      const isSuccess = !JSON.parse(log.ending).error
      yield frame(END, isSuccess && next > log.events.length ? MISSING : log.ending)
      return
    }
  }
}
