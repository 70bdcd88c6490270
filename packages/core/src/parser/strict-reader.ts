import type { StreamError } from '../errors/stream-error.ts'
import { GrowingText } from '../json/growing-text.ts'
import { ARRAY, CONTAINER, OBJECT, STRING } from '../json/kind.ts'
import { endingOf, noJsonError, RUNAWAY, syntaxError, truncatedError } from './ending.ts'
import type { Ending, Reader, Reading } from './reader.ts'
import { Structure } from './structure.ts'
import { UNFINISHED_WORD } from './words.ts'

/** What to do about any input that the lite import cannot read. */
export const NEEDS_FULL_IMPORT =
  'The lite import reads only valid JSON, plain or relayed. Use the full import, or send toResponse(stream, { clean: true })'
const PLAIN_RUN = /[ !#-[\]-\uffff]*/y
const ESCAPE = /^\\(["\\/bfnrt]|u[\da-fA-F]{4})/
const UNFINISHED_ESCAPE = /^\\(u[\da-fA-F]*)?$/
const HIGH_SURROGATE = /[\ud800-\udbff]$/

/** The value of a number or a literal, or `undefined`. It is smaller than `jsonWord`, and slower. */
function parseWord(word: string): unknown {
  try {
    return JSON.parse(word)
  } catch {
    // The caller knows where it stands.
  }
}

/** Reads valid JSON and nothing else, for a bundle that can do without the repairs. */
export class StrictReader implements Reader {
  readonly #reading: Reading
  readonly #structure: Structure
  /** The open string or word. */
  readonly #token = new GrowingText()
  #inside: 'string' | 'word' | undefined
  /** The text from `#offset` on: the newest chunk, and an escape that the last one cut in two. */
  #text = ''
  #offset = 0
  #at = 0
  /** The first half of a surrogate pair, held until the second arrives. */
  #half = ''
  #blanksAfterRoot = 0
  #faultAt: number | undefined

  constructor(reading: Reading) {
    this.#reading = reading
    this.#structure = new Structure(reading.builder, reading.budget)
  }

  get hasJson(): boolean {
    return !!this.#structure.rootKind
  }

  get hasRunAway(): boolean {
    return this.#blanksAfterRoot > RUNAWAY
  }

  write(chunk: string): void {
    if (this.#faultAt !== undefined) return
    this.#text = this.#text.slice(this.#at) + chunk
    this.#offset += this.#at
    this.#at = 0
    while (this.#at < this.#text.length && !this.hasRunAway) {
      const inside = this.#inside
      if (!(inside === 'string' ? this.#string() : inside ? this.#word() : this.#punctuation()))
        return
    }
  }

  end(reason: StreamError | undefined): Ending {
    const structure = this.#structure
    if (this.#inside === 'word' && this.#faultAt === undefined) {
      const word = this.#token.value
      const value = parseWord(word)
      // More digits could have followed a number, unless it is the whole text.
      const isWhole = value !== undefined && (typeof value !== 'number' || !structure.kind)
      if (isWhole || !UNFINISHED_WORD.test(word)) this.#finishWord()
    }
    structure.retractPart(this.#reading.text, this.#faultAt !== undefined)
    const isSafe =
      structure.rootKind & (CONTAINER | STRING) & (this.#reading.tree.shape?.kinds ?? -1)
    return endingOf(this.#failure(), reason, isSafe ? ['network', 'truncated'] : [])
  }

  #failure(): StreamError | undefined {
    const { text, tree } = this.#reading
    const { expects, openValues } = this.#structure
    const offset = this.#faultAt
    if (offset !== undefined) {
      return syntaxError({ problem: NEEDS_FULL_IMPORT, offset }, text.value, tree.path)
    }
    if (expects === 'end') return
    return openValues ? truncatedError(text.length, tree.path) : noJsonError(text.value)
  }

  // Each step returns whether to go on.

  #punctuation(): boolean {
    const structure = this.#structure
    const { expects, kind, isEmpty } = structure
    const char = this.#text[this.#at] as string
    const offset = this.#offset + this.#at
    if (' \n\r\t'.includes(char)) {
      if (expects === 'end') this.#blanksAfterRoot++
    } else if (char === ',' && expects === 'comma') structure.comma()
    else if (char === ':' && expects === 'colon') structure.colon()
    else if (char === (kind === ARRAY ? ']' : '}') && (isEmpty || expects === 'comma')) {
      structure.close(offset + 1)
    } else if (char === '"' && (expects === 'key' || expects === 'value')) {
      structure.begin(offset)
      if (expects === 'value') structure.openString(this.#token)
      this.#inside = 'string'
    } else if (expects === 'value' && /[-\d{[tfn]/.test(char)) {
      structure.begin(offset)
      if (char === '{' || char === '[') structure.open(char === '{' ? OBJECT : ARRAY)
      else {
        this.#token.append(char)
        this.#inside = 'word'
      }
    } else return this.#fail(offset)
    this.#at++
    return true
  }

  #word(): boolean {
    const char = this.#text[this.#at] as string
    if (/[\w.+-]/.test(char)) {
      this.#token.append(char)
      this.#at++
      return true
    }
    // The `1` of `1/2` must not close.
    return /[\s,}\]]/.test(char) ? this.#finishWord() : this.#fail(this.#offset + this.#at)
  }

  #finishWord(): boolean {
    const word = this.#token.take()
    const value = parseWord(word)
    const end = this.#offset + this.#at
    if (value === undefined) return this.#fail(end - word.length)
    this.#inside = undefined
    this.#structure.finish(value, end, word)
    return true
  }

  #string(): boolean {
    const text = this.#text
    const at = this.#at
    if (text[at] === '"') {
      this.#append('')
      this.#inside = undefined
      this.#structure.finish(this.#token.take(), this.#offset + ++this.#at)
      return true
    }
    const isEscape = text[at] === '\\'
    PLAIN_RUN.lastIndex = at
    const written = (isEscape ? ESCAPE.exec(text.slice(at, at + 6)) : PLAIN_RUN.exec(text))?.[0]
    if (!written)
      return !UNFINISHED_ESCAPE.test(text.slice(at, at + 6)) && this.#fail(this.#offset + at)
    this.#append(isEscape ? JSON.parse(`"${written}"`) : written)
    this.#at += written.length
    return true
  }

  /** Adds to the open string. An empty piece lets go of a half that has found no other. */
  #append(piece: string): void {
    const text = this.#half + piece
    this.#half = HIGH_SURROGATE.test(piece.slice(-1)) ? piece.slice(-1) : ''
    const whole = text.slice(0, text.length - this.#half.length)
    this.#token.append(whole)
    if (whole && this.#structure.expects === 'value') this.#structure.builder.grow()
  }

  #fail(offset: number): false {
    this.#faultAt = offset
    return false
  }
}
