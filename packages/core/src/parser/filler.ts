import type { Cursor } from './cursor.ts'

/** Any space, JSON's or not. */
export const SPACE = /[\s\u200b-\u200d\u2060]/

/** What can stand between tokens and holds no data. */
export interface Filler {
  kind: 'comment' | 'ellipsis' | 'whitespace'
  length: number
  /** What ends a comment. */
  end?: RegExp
}

/** Whether a character could begin filler: `/`, `#`, `.`, or anything outside printable ASCII. */
export function mayBeFiller(code: number): boolean {
  return code === 47 || code === 35 || code === 46 || code < 32 || code > 126
}

/** The filler at the cursor, `false` if there is none, or `undefined` until that can be told. */
export function peekFiller(cursor: Cursor, expectsValue: boolean): Filler | false | undefined {
  const char = cursor.text[cursor.at] as string
  const lineEnd = /[\n\r]/g
  if (SPACE.test(char)) return { kind: 'whitespace', length: 1 }
  if (char === '…') return { kind: 'ellipsis', length: 1 }
  const ahead = cursor.peek(/^(\.*)(.?)/s)
  if (!ahead) return
  const [, dots, next] = ahead
  // Where a value could stand, `#fff` may be one.
  const isHash = char === '#' && !(expectsValue && !dots && /\w/.test(next))
  if (isHash) return { kind: 'comment', length: 1, end: lineEnd }
  if (char === '/' && !dots && !next) return
  if (dots) return char === '.' && { kind: 'ellipsis', length: 1 + dots.length }
  const end = char === '/' && (next === '*' ? /\*\//g : next === '/' && lineEnd)
  return end && { kind: 'comment', length: 2, end }
}

/** Skips what there is of a comment, and returns whether it has ended. */
export function skipComment(cursor: Cursor, end: RegExp): boolean {
  end.lastIndex = cursor.at
  const hasEnded = end.test(cursor.text)
  // The last character is kept, since it may be half of the ending.
  cursor.at = hasEnded ? end.lastIndex : cursor.text.length - 1
  return hasEnded
}
