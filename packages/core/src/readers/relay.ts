import { StreamError } from '../errors/stream-error.ts'
import { unreadable } from './format.ts'
import type { EventReader, Outcome, PartWriter, ReplyListener } from './listener.ts'
import { type RelayEvent, type RelayedError, STREAM_VERSION, TURN_VERSION } from './relay-event.ts'

/** Starts reading the events of a turn's parts. */
export type ReadParts = (listener: ReplyListener) => (event: RelayEvent) => void

/** A relayed error as one to fail with. */
export const revive = (error: RelayedError | undefined): StreamError | undefined =>
  error ? new StreamError(error.code, error.message, error) : undefined

/** The error for a reply that stops before its ending. */
export const closedEarly = (): StreamError =>
  new StreamError('network', 'The connection closed early. Try again.')

/** Whether `event` is the first of a relay. */
export const opensRelay = (event: unknown): boolean => Object(event).type === 'fieldstream'

/**
 * Reads what `toResponse` writes: a stream, or with `readParts` a turn too. Calls `close` at the
 * last event.
 */
export function readRelay(
  listener: ReplyListener,
  close: () => void,
  readParts?: ReadParts,
): EventReader {
  let readPart: ReturnType<ReadParts> | undefined
  let message: PartWriter | undefined
  let ending: Outcome | undefined
  /** What the types of the events that are followed begin with. */
  let track = ''

  function text(text: string): void {
    message ??= listener.open({ kind: 'text' })
    if (text) message?.write(`${text}`)
  }

  function read(event: RelayEvent): void {
    if (event.type === 'fieldstream') {
      const { version } = event
      if (version === TURN_VERSION) readPart ??= readParts?.(listener)
      if (version !== STREAM_VERSION && !readPart) {
        const mend = version === TURN_VERSION ? 'Read it as a turn' : 'Update fieldstream'
        throw new StreamError('provider', `Unknown relay version ${version}. ${mend}.`)
      }
      if (event.coerce && listener.coerce?.(event.copy)) track = 'copy-'
    } else if (event.type === 'end') {
      ending = { usage: event.usage ?? undefined, error: revive(event.error) }
      close()
    } else if (readPart) readPart(event)
    else if (event.type === `${track}text`) text((event as { text: string }).text)
    else if (event.type === `${track}reset`) message?.restart()
  }

  return {
    text,
    read(event) {
      // Text may pass, as a keep-alive. A damaged event may not: it held part of the answer.
      if (typeof event === 'string' && event[0] === '{') throw unreadable(event)
      if (!ending) read(Object(event))
    },
    end: (thrown) =>
      listener.end({ ...(ending ?? { error: thrown ?? closedEarly() }), isSingle: !readPart }),
  }
}
