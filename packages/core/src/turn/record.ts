import type { RelayedError } from '../relay/relay-event.ts'
import type { Usage } from '../stream/stream.ts'

/** One part of a saved turn. `docs/turns.md` has the format. */
export interface PartRecord {
  readonly type: 'text' | 'reasoning' | 'tool' | 'answer' | 'data'
  readonly id: string
  readonly name?: string
  /** The prose, or the JSON text of a call's arguments or of the answer. */
  readonly text?: string
  /** A tool's result, or a data part's value. */
  readonly value?: unknown
}

/** A turn as plain JSON, for history and server rendering. `parseTurn` reads it back. */
export interface TurnRecord {
  readonly fieldstream: 'turn'
  readonly version: 1
  readonly parts: readonly PartRecord[]
  readonly usage?: Usage
  readonly error?: RelayedError
}
