// Only a turn asks where the answer stands, so these are no members of the reader.
import type { MendingReader } from './mending-reader.ts'

/** Where the answer stands in the text, with its fence. */
export interface Span {
  readonly start: number
  /** Unset while the answer is open or broken. */
  readonly end: number | undefined
}

/** The present answer's place. Once the text has ended, that of the one that was chosen. */
export function spanOf({
  finder: { around, candidate },
  hasBareWord,
}: MendingReader): Span | undefined {
  if (hasBareWord) return { start: around.proseStart as number, end: around.proseEnd }
  if (!candidate) return
  const { place, end } = candidate
  const isFenced = place.fenceStart !== undefined && end !== undefined
  return { start: place.fenceStart ?? place.start, end: isFenced ? (around.fenceEnd ?? end) : end }
}

/** How far the text has been read. It waits at an opening fence, which may be the answer's. */
export function offsetOf({ finder: { around, cursor, candidate } }: MendingReader): number {
  const isInside = candidate && !candidate.fault && candidate.end === undefined
  return isInside ? cursor.offset : (around.fenceStart ?? cursor.offset)
}
