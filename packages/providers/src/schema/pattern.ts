/** One part of a pattern: the start of a group, a class, an escape, or a character. */
const PART = /\(\?(?:<?[=!]|:|<\w+>)|\[(?:\\.|[^\]\\])*\]|\\(?:u\w{4}|x\w\w|c\w|.)|./gs

/** Whether `part` opens a lookahead or a lookbehind. */
export const opensLookaround = (part: string): boolean => /^\(\?<?[=!]/.test(part)

/** The parts of each alternative of `pattern` that is in no group. */
export function alternativesOf(pattern: string): string[][] {
  const alternatives: string[][] = [[]]
  let depth = 0
  for (const [part] of pattern.matchAll(PART)) {
    if (part.startsWith('(')) depth++
    if (part === ')') depth--
    if (part === '|' && depth === 0) alternatives.push([])
    else alternatives.at(-1)?.push(part)
  }
  return alternatives
}
