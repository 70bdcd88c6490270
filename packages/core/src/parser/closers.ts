import { ARRAY } from '../json/kind.ts'
import type { Slot } from '../tree/slot.ts'
import type { Cursor } from './cursor.ts'

const AFTER_CLOSER = /^([\s}\]]*)(,?)\s*("[^"\n]*"?|'[^'\n]*'?|\w*)\s*(.?)/s

/**
 * How many levels the wrong closer at the cursor closes: one if it is a slip for the right one,
 * several if closers are missing before it, none if it is extra. The reading that agrees with what
 * follows wins. `repeats`: the same closer came just before.
 */
export function levelsClosed(
  cursor: Cursor,
  top: Slot,
  root: Slot,
  repeats: boolean,
): number | undefined {
  const following = cursor.peek(AFTER_CLOSER)
  if (!following) return
  let expected = ''
  for (let slot = top; slot !== root.parent; slot = slot.parent as Slot) {
    expected += slot.kind === ARRAY ? ']' : slot.isDoubled ? '}}' : '}'
  }
  const [, run, comma, token, next] = following
  const closers = run.replace(/\s/g, '')
  const resumesIn = token && next === ':' ? '}' : comma ? ']' : undefined
  const throughMatch = expected.indexOf(cursor.text[cursor.at] as string) + 1
  const readings = repeats ? [0, 1, throughMatch] : [1, throughMatch, 0]
  const agrees = (levels: number): boolean =>
    expected.startsWith(closers, levels) && expected[levels + closers.length] === resumesIn
  return readings.find(agrees) ?? 1
}
