import type { Cursor } from './cursor.ts'

const FOLLOWING = /^([\s}\]]*)(,?)\s*("[^"\n]*"?|'[^'\n]*'?|\w*)\s*(.?)/s

/**
 * How many levels the wrong closer at the cursor closes: one if it is a slip for the right one,
 * several if closers are missing before it, none if it is extra. The reading that agrees with what
 * follows wins. `expected` lists the open levels' closers, innermost first.
 */
export function levelsClosed(
  cursor: Cursor,
  expected: string,
  repeats: boolean,
): number | undefined {
  const following = cursor.peek(FOLLOWING)
  if (!following) return
  const [, run, comma, token, next] = following
  const closers = run.replace(/\s/g, '')
  const resumesIn = token && next === ':' ? '}' : comma ? ']' : undefined
  const throughMatch = expected.indexOf(cursor.text[cursor.at] as string) + 1
  const readings = repeats ? [0, 1, throughMatch] : [1, throughMatch, 0]
  const agrees = (levels: number): boolean =>
    expected.startsWith(closers, levels) && expected[levels + closers.length] === resumesIn
  return readings.find(agrees) ?? 1
}
