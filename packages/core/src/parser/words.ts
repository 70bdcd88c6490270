import type { RepairKind } from './repair.ts'

/** The rest of an unquoted key, up to its colon. */
export const BARE_KEY = /^([^\n,:"{}[\]<]*)(.?)/s

/** The rest of an unquoted value, which may have spaces in it, and any comment after it. */
export const BARE_VALUE = /^([^\n,"“{}[\]<`]*)(.?)/s

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/

/** Whether a character can be part of a number or a literal: `[\w.+-]`. */
export function isWordCode(code: number): boolean {
  return code < 58
    ? code > 47 || code === 46 || code === 45 || code === 43
    : code === 95 || ((code | 32) > 96 && (code | 32) < 123)
}

/** The value of a JSON number or literal, or `undefined`. */
export function jsonWord(word: string): number | boolean | null | undefined {
  if (word.charCodeAt(0) < 58) return NUMBER.test(word) ? +word : undefined
  return word === 'true' ? true : word === 'false' ? false : word === 'null' ? null : undefined
}

/** The one thing that a misspelt number or literal can mean, and the repair that says so. */
export function mendedWord(word: string): [unknown, RepairKind] | undefined {
  if (/^[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(word)) return [+word, 'number']
  if (/^(true|false|null|None)$/i.test(word) && word !== 'none') {
    return [jsonWord(word.toLowerCase()) ?? null, 'python-literal']
  }
}

/** Whether unquoted text is plainly words. Code, sums and values that JSON lacks are not. */
export function isPlainWords(text: string): boolean {
  return /^\p{L}/u.test(text) && !/[()*;]|:\s|\s\+|^(NaN|Infinity|undefined)$/u.test(text)
}
