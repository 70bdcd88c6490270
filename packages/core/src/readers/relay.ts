import { StreamError } from '../errors/stream-error.ts'
import type { EventReader, Outcome, PartWriter, ReplyListener } from './listener.ts'
import { type RelayEvent, type RelayedError, STREAM_VERSION, TURN_VERSION } from './relay-event.ts'

const revive = (error: RelayedError | undefined): StreamError | undefined =>
  error ? new StreamError(error.code, error.message, error) : undefined

/** The error for a reply that stops before its ending. */
export const closedEarly = (): StreamError =>
  new StreamError('network', 'The connection closed early. Try again.')

/** Whether `event` is the first of a relay. */
export const opensRelay = (event: unknown): boolean => Object(event).type === 'fieldstream'

/** Reads what `toResponse` writes, for a stream or a turn. Calls `close` at the last event. */
export function readRelay(listener: ReplyListener, close: () => void): EventReader {
  const parts = new Map<string | undefined, PartWriter | undefined>()
  let message: PartWriter | undefined
  let ending: Outcome | undefined
  let version = 0
  let step = 0

  function textOf(event: { text: unknown }): string {
    if (typeof event.text !== 'string') throw damaged(event)
    return event.text
  }

  function damaged(event: unknown): StreamError {
    const seen = JSON.stringify(event).slice(0, 200)
    return new StreamError('provider', `Not an event of relay version ${version}: ${seen}`)
  }

  function text(text: string): void {
    message ??= listener.open({ kind: 'text' })
    if (text) message?.write(text)
  }

  function read(event: RelayEvent): void {
    const part = parts.get((event as { id?: string }).id)
    switch (event.type) {
      case 'fieldstream':
        version = event.version
        if (version !== STREAM_VERSION && version !== TURN_VERSION) {
          throw new StreamError('provider', `Unknown relay version ${version}. Update fieldstream.`)
        }
        if (event.coerce) listener.coerce?.()
        break
      case 'text':
        if (version === TURN_VERSION) throw damaged(event)
        text(textOf(event))
        break
      case 'reset':
        if (part) part.restart()
        else message?.restart()
        break
      case 'part': {
        const { id, kind, name, aside: isAside, step: next = step } = event
        if (next > step) listener.step?.(next - step)
        step = Math.max(step, next)
        const before = parts.get(event.before)
        parts.set(id, listener.open({ kind, id, name, isAside, isSorted: true, before }))
        break
      }
      case 'delta':
        if (!parts.has(event.id)) throw damaged(event)
        part?.write(textOf(event))
        break
      case 'close':
        part?.close?.(revive(event.error))
        break
      case 'value':
        part?.setValue?.(event.value, event.partial)
        break
      case 'failure':
        part?.setFailure?.(event.message)
        break
      case 'withdraw':
        part?.withdraw()
        break
      case 'end':
        ending = { usage: event.usage ?? undefined, error: revive(event.error) }
        close()
        break
    }
  }

  return {
    text,
    read(event) {
      // Text may pass, as a keep-alive. A damaged event may not: it held part of the answer.
      if (typeof event === 'string' && event[0] === '{') throw damaged(event)
      if (!ending) read(Object(event))
    },
    end(thrown) {
      const outcome = ending ?? { error: thrown ?? closedEarly() }
      listener.end({ ...outcome, isSingle: version === STREAM_VERSION })
    },
  }
}
