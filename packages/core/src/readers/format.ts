import type { StreamError } from '../errors/stream-error.ts'

/** One piece of a tool call. Whatever a format does not send in this piece is left out. */
export interface CallPiece {
  /** Names the call, and so opens it. */
  name?: string | undefined
  id?: string | undefined
  /** More of the arguments' text. */
  delta?: string | undefined
  /** The whole arguments, as text or as a value. Ignored if they came as deltas. */
  input?: unknown
}

/** The few events that every wire format is turned into. Missing values are ignored. */
export interface Sink {
  /** More of the message. */
  text(text: unknown): void
  /** `key` is whatever ties one call's pieces together in this format. */
  call(key: unknown, piece: CallPiece): void
  /** Takes back the message after `kept`, and the calls with these keys. */
  reset(kept: string, keys: unknown[]): void
  usage(inputTokens: number | undefined, outputTokens: number | undefined): void
  /** The model stopped, for the vendor's `reason`, which `words` may explain. */
  finish(reason: string | undefined, words?: string): void
  fail(error: StreamError): void
  /** Nothing more will come. */
  close(): void
}

/** A wire format. Each declares, as `Event`, only the members that it reads. */
export interface Format<Event = object> {
  /** Whether `event`, which is known to be some event, is one of this format's. */
  matches(event: Event): unknown
  /** Whether one that matches has marks that a model's own JSON would not, and so can stand alone. */
  isCertain?(event: Event): unknown
  /** Starts one reply. */
  open(sink: Sink): { read(event: Event): void }['read']
}
