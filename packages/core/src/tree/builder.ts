import type { GrowingText } from '../json/growing-text.ts'

/**
 * Takes the values that a parser reads, in the order of the text. Each value is begun, then opened
 * or set, then closed. Offsets count from the start of the stream's text.
 */
export interface Builder {
  /** The kinds that the schema allows the value that has just begun. */
  readonly wanted: number
  /** Begins the root, the next item, or the member `name`, whose key starts at `nameOffset`. */
  begin(name: string, offset: number, nameOffset: number): void
  /** The value is an object or an array. */
  open(kind: number): void
  /** The value is a string, which grows in `text` until it is set. */
  openString(text: GrowingText): void
  /** The open string has grown. */
  grow(): void
  /** The whole of a scalar. `written` is how a number or a literal was spelled. */
  set(value: unknown, written?: string): void
  /** Closes the innermost open value, which ends before `offset`. */
  close(offset: number): void
  /** Drops all that the open value `levels` above the innermost holds, so that it has just begun. */
  restart(levels: number): void
  /** The value that closed last was only a part of what was written, as `1` is of `1,000`. */
  retract(): void
  /** Opens the closed root again. */
  reopen(): void
  /** Drops the root. */
  clear(): void
}
