import { redactKeys } from '../errors/redact-keys.ts'
import { StreamError } from '../errors/stream-error.ts'
import { toJson } from '../readers/error-json.ts'
import type { PartKind } from '../readers/listener.ts'
import { type RelayEvent, type RelayedError, TURN_VERSION } from '../readers/relay-event.ts'
import type { Usage } from '../stream/stream.ts'
import type { Entry } from './entry.ts'
import { hasSettled, type TurnFeed } from './turn-feed.ts'

const RECORD_VERSION = 1

/** One part of a saved turn. `docs/turns.md` has the format. */
export interface PartRecord {
  readonly type: PartKind
  readonly id: string
  readonly name?: string
  readonly step?: number
  readonly aside?: true
  /** The prose, or the JSON text of a call's arguments or of the answer. */
  readonly text?: string
  /** What `text` failed with. */
  readonly error?: RelayedError
  /** `text` had not ended, and so shares the turn's ending. */
  readonly open?: true
  /** A tool's result, or a data part's value. */
  readonly value?: unknown
  /** `value` was to be replaced. */
  readonly partial?: true
  /** The message of a tool that failed. */
  readonly failure?: string
}

/** A turn as plain JSON, for history and server rendering. `parseTurn` reads it back. */
export interface TurnRecord {
  readonly fieldstream: 'turn'
  readonly version: number
  readonly coerce?: true
  readonly parts: readonly PartRecord[]
  readonly usage?: Usage
  readonly error?: RelayedError
}

/** React serialises a turn that is passed to a client, whether or not it has ended. */
const UNFINISHED: RelayedError = {
  code: 'truncated',
  message: 'The turn was saved before it ended. To send a live one, pass toReadable(turn).',
}

const saved = (error: StreamError | undefined): RelayedError | undefined => error && toJson(error)

function partRecord({ head, text, value, failure }: Entry): object {
  const hasValue = !!value?.text.length
  return {
    type: head.kind,
    id: head.id,
    name: head.name,
    step: head.step || undefined,
    aside: head.isAside || undefined,
    text: text?.stream.text,
    error: saved(text?.stream.error),
    open: (text && !hasSettled(text)) || undefined,
    value: hasValue ? JSON.parse(value.text.value) : undefined,
    partial: (hasValue && value.stream.status !== 'complete') || undefined,
    failure: failure && redactKeys(failure),
  }
}

/** The turn as it stands. */
export function toRecord(feed: TurnFeed): TurnRecord {
  const record = {
    fieldstream: 'turn',
    version: RECORD_VERSION,
    coerce: feed.coerces || undefined,
    parts: feed.list.entries.map(partRecord),
    usage: feed.usage,
    error: feed.isSettled ? saved(feed.error) : UNFINISHED,
  }
  // Some stores refuse a member that is undefined.
  return JSON.parse(JSON.stringify(record))
}

/** Whether `source` is a saved turn, of any version. */
export const isRecord = (source: unknown): source is TurnRecord =>
  Object(source).fieldstream === 'turn'

/** A saved turn as the relay's events, so that there is one way to read both. */
export function* recordEvents(record: TurnRecord): Generator<RelayEvent> {
  const { version, coerce, parts, usage, error } = record
  if (version !== RECORD_VERSION) {
    throw new StreamError('provider', `Unknown saved turn version ${version}. Update fieldstream.`)
  }
  if (!Array.isArray(parts) || !parts.every((part) => typeof part?.id === 'string')) {
    throw new StreamError('provider', 'The saved turn is damaged: it needs parts, each with an id.')
  }
  yield { type: 'fieldstream', version: TURN_VERSION, coerce }
  for (const part of parts as readonly PartRecord[]) {
    const { type: kind, id, name, step, aside, text, value, partial, failure } = part
    yield { type: 'part', id, kind, name, step, aside }
    if (text) yield { type: 'delta', id, text }
    if (!part.open) yield { type: 'close', id, error: part.error }
    if (typeof failure === 'string') yield { type: 'failure', id, message: failure }
    else if (value !== undefined) yield { type: 'value', id, value, partial }
  }
  yield { type: 'end', usage, error }
}
