import type { Cursor } from './cursor.ts'

const AFTER_CLOSER = /^([\s}\]]*)([,;，、،；]?)\s*("[^"\n]*"?|'[^'\n]*'?|\w*)\s*(.?)/s

/**
 * How many levels the wrong closer at the cursor closes: one if it is a slip for the right one,
 * several if closers are missing before it, none if it is extra. The reading that agrees with what
 * follows wins. `owed`: the closers of all that is open. `repeats`: the same one came just before.
 */
export function levelsClosed(cursor: Cursor, owed: string, repeats: boolean): number | undefined {
  const following = cursor.peek(AFTER_CLOSER)
  if (!following) return
  const [, run, comma, token, next] = following
  const closers = run.replace(/\s/g, '')
  const resumesIn = token && /[:：]/.test(next) ? '}' : comma ? ']' : undefined
  const throughMatch = owed.indexOf(cursor.text[cursor.at] as string) + 1
  const readings = repeats ? [0, 1, throughMatch] : [1, throughMatch, 0]
  const agrees = (levels: number): boolean =>
    owed.startsWith(closers, levels) && owed[levels + closers.length] === resumesIn
  return readings.find(agrees) ?? 1
}
