const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/

/** The start of a number or a literal. */
export const UNFINISHED_WORD = /^([-\d][\d.e+-]*|tr?u?|fa?l?s?|nu?l?)$/

/** Whether a character can be part of a number or a literal: `[\w.+-]`. */
export function isWordCode(code: number): boolean {
  return code < 58
    ? code > 47 || code === 46 || code === 45 || code === 43
    : code === 95 || (code < 123 && (code | 32) > 96 && (code | 32) < 123)
}

/**
 * Most numbers, read fast: it saves about a tenth of a table's time in Node. Up to 15 digits are
 * exact, so the quotient rounds as `+word` does.
 */
function shortDecimal(word: string): number | undefined {
  let digits = 0
  let scale = 0
  for (let i = 0; i < word.length; i++) {
    const code = word.charCodeAt(i)
    const followsLeadingZero = i && !digits && !scale
    if (code === 46 /* . */ && i && !scale) scale = 1
    else if (code < 48 || code > 57 || i > 14 || followsLeadingZero) return
    else {
      digits = digits * 10 + code - 48
      scale *= 10
    }
  }
  return scale === 1 ? undefined : digits / (scale || 1)
}

/** The value of a JSON number or literal, or `undefined`. */
export function jsonWord(word: string): number | boolean | null | undefined {
  if (word.charCodeAt(0) < 58) return shortDecimal(word) ?? (NUMBER.test(word) ? +word : undefined)
  return word === 'true' ? true : word === 'false' ? false : word === 'null' ? null : undefined
}
