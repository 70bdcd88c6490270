import type { GrowingText } from '../json/growing-text.ts'
import { ARRAY, kindOf, OBJECT } from '../json/kind.ts'
import type { Shape } from '../schema/shape.ts'

/** A value as the model sent it, kept for as long as it may have to be read another way. */
export interface Sent {
  readonly parent: Sent | undefined
  readonly name: string
  readonly offset: number
  /** 0 until it is known. */
  kind: number
  /** A container's members or items, the open one included. */
  entries: Sent[]
  /** An open string's text. */
  text?: GrowingText | undefined
  /** Its first character. */
  initial?: string | undefined
  value?: unknown
  /** How a number or a literal was spelled. */
  written?: string | undefined
  isClosed?: boolean
  /** What the schema wants of it, once that is known. */
  shape?: Shape | undefined
}

/** A value that has just begun, as the next entry of `parent`. */
export function beginSent(parent: Sent | undefined, name: string, offset: number): Sent {
  const sent: Sent = { parent, name, offset, kind: 0, entries: [] }
  parent?.entries.push(sent)
  return sent
}

/** Fills `sent` with a value that the tree has been given already. */
export function fillSent(sent: Sent, value: unknown): void {
  sent.kind = kindOf(value)
  sent.value = value
  if (sent.kind !== OBJECT && sent.kind !== ARRAY) return
  for (const [name, member] of Object.entries(value as object)) {
    const entry = beginSent(sent, name, sent.offset)
    entry.isClosed = true
    fillSent(entry, member)
  }
}

/** A closed value as plain JSON. */
export function plainValueOf({ kind, entries, value }: Sent): unknown {
  if (kind === ARRAY) return entries.map(plainValueOf)
  if (kind !== OBJECT) return value
  return Object.fromEntries(entries.map((entry) => [entry.name, plainValueOf(entry)]))
}
