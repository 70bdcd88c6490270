import type { Cursor } from './cursor.ts'
import { fail } from './fault.ts'
import { GrowingText } from './growing-text.ts'
import { curlyQuoteCloses, FOLLOWING, type Place, QuoteJudge } from './quotes.ts'
import type { RepairLog } from './repair.ts'

const QUOTE = 34
const BACKSLASH = 92
const HIGH_SURROGATE = 0xd800

/** What each one-letter escape stands for, by the letter's code. */
const ESCAPES: string[] = []
for (const letter of '"\\/bfnrt') ESCAPES[letter.charCodeAt(0)] = JSON.parse(`"\\${letter}"`)

/** Reads one string after another into `text`, in runs that end at a quote or an escape. */
export class StringReader {
  readonly text = new GrowingText()
  readonly #cursor: Cursor
  readonly #repairs: RepairLog
  #place: Place = 'root'
  #quote = QUOTE
  #curlyQuote = 0
  /** Opened by a straight double quote, as valid JSON is. */
  #isPlain = true
  #isTriple = false
  #hasBadEscape = false
  #judge: QuoteJudge | undefined
  /** The first half of a surrogate pair, held until the second arrives. */
  #half = ''

  constructor(cursor: Cursor, repairs: RepairLog) {
    this.#cursor = cursor
    this.#repairs = repairs
  }

  /** Takes the opening quote at the cursor. */
  open(code: number, place: Place): void {
    const isDouble = code === QUOTE || code > 0x201b
    this.#isPlain = code === QUOTE
    if (!this.#isPlain) this.#repairs.add('quotes', this.#cursor.offset)
    this.#place = place
    this.#quote = isDouble ? QUOTE : 39
    this.#curlyQuote = isDouble ? 0x201d : 0x2019
    this.#isTriple = this.#hasBadEscape = false
    this.#judge = undefined
    this.#cursor.at++
  }

  /** Reads as far as it can, and returns whether the string has closed. */
  read(): boolean {
    const cursor = this.#cursor
    const { text } = cursor
    const { length } = text
    const quote = this.#quote
    const curlyQuote = this.#curlyQuote
    for (;;) {
      const start = cursor.at
      let at = start
      let code = 0
      let last = 0
      for (; at < length; at++, last = code) {
        code = text.charCodeAt(at)
        if (code === quote || code === BACKSLASH || code < 32 || code === curlyQuote) break
      }
      if (at > start) {
        const run = at - start === length ? text : text.slice(start, at)
        if (last < HIGH_SURROGATE && !this.#half) this.text.append(run)
        else this.#emit(run, 0)
        cursor.at = at
      }
      if (at === length) return false

      if (code === BACKSLASH) {
        if (!this.#escape()) return false
      } else if (code < 32) {
        this.#repairs.add('control-character', cursor.offset)
        this.#emit(text[at] as string, 1)
      } else {
        const closes = this.#closes(code)
        if (closes) {
          if (this.#half) this.text.append(this.#half)
          this.#half = ''
          cursor.at++
          return true
        }
        if (cursor.at === at) return false
      }
    }
  }

  #emit(piece: string, consumed: number): void {
    let text = this.#half + piece
    this.#half = ''
    if (piece.charCodeAt(piece.length - 1) >> 10 === HIGH_SURROGATE >> 10) {
      this.#half = text.slice(-1)
      text = text.slice(0, -1)
    }
    this.text.append(text)
    this.#cursor.at += consumed
  }

  /** Reads the escape at the cursor, or returns false if it has not all arrived. */
  #escape(): boolean {
    const cursor = this.#cursor
    if (cursor.at + 1 === cursor.text.length) return false
    const decoded = ESCAPES[cursor.text.charCodeAt(cursor.at + 1)]
    if (!decoded || this.#hasBadEscape || this.#half) return this.#rareEscape(decoded)
    this.text.append(decoded)
    cursor.at += 2
    return true
  }

  #rareEscape(decoded: string | undefined): boolean {
    const { text, at, offset, ended } = this.#cursor
    const char = text[at + 1] as string
    let length = 2
    if (char === 'u') {
      const [digits] = /^[\da-f]*/i.exec(text.slice(at + 2, at + 6)) as RegExpExecArray
      if (digits.length === 4) decoded = String.fromCharCode(Number.parseInt(digits, 16))
      else if (at + 2 + digits.length === text.length) return false
      length = 6
    } else if (this.#hasBadEscape && char > 'a') {
      // Whoever left `\sqrt` unescaped means `\frac` and `\times` as written too.
      const word = this.#cursor.peek(/^([a-z]*)(.?)/s)
      if (!word && !ended) return false
      if (/^([bf]|t(imes|heta|ext|an$|au$)|right|rho$|nabla|neq$)/.test(word?.[1] ?? ''))
        decoded = ''
    }
    if (decoded) this.#emit(decoded, length)
    else if (char === "'") {
      if (this.#quote === QUOTE) this.#repairs.add('invalid-escape', offset)
      this.#emit(char, 2)
    } else {
      this.#repairs.add('invalid-escape', offset)
      this.#hasBadEscape = true
      this.#emit('\\', 1)
    }
    return true
  }

  /** Whether the quote at the cursor ends the string. If it is content, the cursor moves on. */
  #closes(code: number): boolean {
    const { text, at } = this.#cursor
    if (code === QUOTE && this.#isPlain && !this.#judge && !this.#isTriple) {
      // Valid JSON leaves here, with one character of lookahead at most.
      if (this.#place === 'key' || this.#place === 'root' || this.#repairs.strict) return true
      if (at + 1 === text.length) return this.#cursor.ended
      const next = text.charCodeAt(at + 1)
      if (next === 44 || next === 125 || next === 93 || next === 10 || next === 13) return true
    }
    return this.#closesInDoubt(code)
  }

  #closesInDoubt(code: number): boolean {
    const cursor = this.#cursor
    const char = cursor.text[cursor.at] as string
    const isStray = this.#isPlain && code !== QUOTE
    const canMend = !this.#repairs.strict && (this.#place === 'member' || this.#place === 'item')
    const near = cursor.peek(/^(["']*)([ \t]*)(.?)/s)
    if (!near) return false
    const [, quotes, gap, next] = near
    const isTripled = quotes.startsWith(this.#isTriple ? char + char : char)

    if (this.#isTriple) {
      // Of a longer run, the last three quotes close.
      if (isTripled && quotes.length === 2) {
        cursor.at += 2
        return true
      }
    } else if (isStray && !(canMend && /[,\n\r}\]]/.test(quotes || next))) {
      // Ordinary content.
    } else if (!canMend) {
      if (gap || !/\w/.test(next)) return true
    } else if (isTripled && !this.text.length && !isStray) {
      this.#repairs.add('quotes', cursor.offset - 1)
      this.#isTriple = true
      cursor.at += 2
      return false
    } else if (code === QUOTE && !this.#judge && !quotes && /^[,\n\r}\]]?$/.test(next)) {
      return true
    } else {
      const following = cursor.peek(FOLLOWING)
      if (!following) return false
      const { offset } = cursor
      if (isStray) {
        if (curlyQuoteCloses(following)) {
          this.#repairs.add('quotes', offset)
          return true
        }
      } else {
        this.#judge ??= new QuoteJudge()
        const before = this.text.since(this.#judge.seen)
        const closes = this.#judge.closes(before, following, this.#place === 'item')
        if (closes) return true
        if (closes === undefined) fail('cannot tell where a string ends', offset)
        this.#repairs.add('inner-quote', offset)
      }
    }
    this.#emit(char, 1)
    return false
  }
}
