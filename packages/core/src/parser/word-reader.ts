import { GrowingText } from '../json/growing-text.ts'
import { type Cursor, reachesEnd } from './cursor.ts'
import { fail } from './fault.ts'
import type { Place } from './quotes.ts'
import type { RepairLog } from './repair.ts'

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/
const LOOSE_NUMBER = /^[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
const UNFINISHED = /^([-\d][\d.e+-]*|tr?u?|fa?l?s?|nu?l?)$/
const BARE_KEY = /^([^\n,:"{}[\]<]*)(.?)/s
const BARE_VALUE = /^([^\n\r,"“{}[\]<`]*)(.?)/s
/** Code, sums, and values that JSON lacks. As strings they would be guesses. */
const NOT_WORDS = /^\P{L}|[()*;]|:\s|\s\+|^(NaN|inf(inity)?|undefined|[bfru]'.*|)$/iu

/** Whether a character can be part of a number or a literal: `[\w.+-]`. */
export function isWordCode(code: number): boolean {
  return code < 58
    ? code > 47 || code === 46 || code === 45 || code === 43
    : code === 95 || (code < 123 && (code | 32) > 96 && (code | 32) < 123)
}

/** Most numbers, read fast. Up to 15 digits are exact, so the quotient rounds as `+word` does. */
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

/** Reads what has no quotes: numbers, literals and, as a repair, bare keys and words. */
export class WordReader {
  /** A value was read from bare words. */
  hasBareValue = false
  readonly #cursor: Cursor
  readonly #repairs: RepairLog
  /** The part of the word that came in earlier chunks. */
  readonly #held = new GrowingText()

  constructor(cursor: Cursor, repairs: RepairLog) {
    this.#cursor = cursor
    this.#repairs = repairs
  }

  /** The word's value, or `undefined` while it may go on. */
  read(place: Place, allowsBare: boolean): unknown {
    const cursor = this.#cursor
    const { text } = cursor
    let { at } = cursor
    while (at < text.length && isWordCode(text.charCodeAt(at))) at++
    let word = text.slice(cursor.at, at)
    cursor.at = at
    const isLast = at === text.length
    if (isLast && !cursor.ended) return this.#held.append(word)
    if (this.#held.length) word = this.#held.take() + word

    const value = place === 'key' ? undefined : jsonWord(word)
    // More digits could have followed a number, unless it is the whole text.
    const isWhole = value !== undefined && (typeof value !== 'number' || place === 'root')
    if (isLast && !isWhole && (place !== 'root' || UNFINISHED.test(word))) return
    return value === undefined ? this.#mend(word, place, allowsBare) : value
  }

  #mend(word: string, place: Place, allowsBare: boolean): unknown {
    const cursor = this.#cursor
    const offset = cursor.offset - word.length
    const isKey = place === 'key'
    if (place === 'root') fail('expected a value', offset)
    const beforeEllipsis = word.endsWith('...') && jsonWord(word.slice(0, -3))
    if (!isKey && typeof beforeEllipsis === 'number') {
      this.#repairs.add('ellipsis', cursor.offset - 3)
      return beforeEllipsis
    }
    if (!isKey && LOOSE_NUMBER.test(word)) {
      this.#repairs.add('number', offset)
      return +word
    }
    if (!isKey && (word === 'None' || /^(true|false|null)$/i.test(word))) {
      this.#repairs.add('python-literal', offset)
      return jsonWord(word.toLowerCase()) ?? null
    }
    const ahead = cursor.peek(isKey ? BARE_KEY : BARE_VALUE, 0)
    if (!ahead || reachesEnd(ahead)) return this.#held.append(word)
    const [, rest, next] = ahead
    const [beforeComment] = (word + rest).split(/\s(?:\/[/*]|#(?!\d))/, 1) as [string]
    const words = beforeComment.trimEnd()
    if (isKey ? next !== ':' : !next || !allowsBare || NOT_WORDS.test(words)) {
      fail(`cannot tell what ${words.slice(0, 20)} means`, offset)
    }
    this.#repairs.add('unquoted', offset)
    this.hasBareValue ||= !isKey
    cursor.at += beforeComment.length - word.length
    return words
  }
}
