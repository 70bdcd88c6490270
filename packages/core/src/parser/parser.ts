import { ARRAY, CONTAINER, OBJECT, STRING } from '../json/kind.ts'
import type { Slot } from '../tree/slot.ts'
import type { Tree } from '../tree/tree.ts'
import { levelsClosed } from './closers.ts'
import { Cursor, reachesEnd } from './cursor.ts'
import { fail, isFault } from './fault.ts'
import { mayBeFiller, peekFiller, skipComment } from './filler.ts'
import type { Place } from './quotes.ts'
import type { RepairKind, RepairLog } from './repair.ts'
import { StringReader } from './string-reader.ts'
import { isWordCode, jsonWord, WordReader } from './word-reader.ts'

// What the parser expects next, or is in the middle of.
const VALUE = 0
const KEY = 1
const COLON = 2
const COMMA = 3
const IN_STRING = 4
const IN_WORD = 5
const DONE = 6

/** What follows `(` in a Python tuple, up to the next parenthesis, and not in a remark or a sum. */
const TUPLE = /^\s*(([-\d"'{[]|True|False|None).*,|$)/s
const EXPECTED = ['a value', 'a key', 'a colon', 'a comma']

/**
 * Reads one JSON value from a cursor into a tree, mending it on the way. The stack is the tree's
 * chain of open slots. Each step returns false when it needs more text, and throws a `Fault` when
 * no text could help. Repairs sit on the branches where valid JSON would be an error.
 */
export class Parser {
  /** The value's slot. */
  readonly root: Slot
  /** A quoted string was read, which prose between brackets seldom has. */
  hasString = false
  /** A string, a colon or a whole value was read, so this is more than a stray bracket. */
  hasContent = false
  /** A wrong closer was given a meaning, which what follows may yet disprove. */
  hasGuessed = false
  /** Refuse a bare word as the first value: `[Note]` is prose. */
  isWary = false

  readonly #cursor: Cursor
  readonly #tree: Tree
  readonly #repairs: RepairLog
  readonly #repairsBefore: number
  readonly #strings: StringReader
  readonly #words: WordReader
  readonly #isEncoded: boolean
  #state = VALUE
  #place: Place = 'root'
  #key = ''
  /** The offset of a comma that nothing has followed yet, or -1. */
  #commaAt = -1
  #lacksComma = false
  /** The last closer, if no value has begun since. */
  #lastCloser = 0
  #commentEnd: RegExp | undefined
  /** The open string's length before the present step. */
  #lengthBefore = 0
  /** Reads the JSON inside the open string, where the schema wants a container. */
  #inner: Parser | undefined
  #innerRepair = 0

  /** Begins a value at the cursor or, given `slot`, reads the JSON encoded in that slot's string. */
  constructor(cursor: Cursor, tree: Tree, repairs: RepairLog, slot?: Slot) {
    this.#cursor = cursor
    this.#tree = tree
    this.#repairs = repairs
    this.#repairsBefore = repairs.list.length
    this.#strings = new StringReader(cursor, repairs)
    this.#words = new WordReader(cursor, repairs)
    this.#isEncoded = !!slot
    this.root = slot ?? tree.begin('')
  }

  get isDone(): boolean {
    return this.#state === DONE
  }

  get hasBareValue(): boolean {
    return this.#words.hasBareValue
  }

  get isMended(): boolean {
    return this.#repairs.list.length > this.#repairsBefore
  }

  /** Reads as far as it can, and returns whether the value is done. */
  read(): boolean {
    const cursor = this.#cursor
    for (;;) {
      const state = this.#state
      if (state === DONE) return true
      if (cursor.at === cursor.text.length && !(cursor.ended && state === IN_WORD)) return false
      const goesOn =
        state === IN_STRING ? this.#string() : state === IN_WORD ? this.#word() : this.#token()
      if (!goesOn) return false
    }
  }

  /** Goes on with a root that an extra closer ended too early. */
  reopen(): void {
    this.#repair('closer')
    this.#tree.reopen(this.root)
    this.hasGuessed = true
    this.#state = COMMA
  }

  #token(): boolean {
    const cursor = this.#cursor
    if (this.#commentEnd) {
      if (!skipComment(cursor, this.#commentEnd)) return false
      this.#commentEnd = undefined
      return true
    }
    const code = cursor.text.charCodeAt(cursor.at)
    if (code === 44 /* , */ && this.#state === COMMA) {
      this.#commaAt = cursor.offset
      this.#expectEntry()
    } else if (code === 58 /* : */ && this.#state === COLON) {
      this.hasContent = true
      this.#state = VALUE
    } else if (code === 125 /* } */ || code === 93 /* ] */) return this.#closer(code)
    else if (code !== 32 && code !== 10 && code !== 13 && code !== 9) {
      return mayBeFiller(code) ? this.#filler(code) : this.#entry(code)
    }
    cursor.at++
    return true
  }

  #expectEntry(): void {
    this.#state = this.#tree.top.kind === ARRAY ? VALUE : KEY
  }

  /** Begins the key or value whose first character is `code`. */
  #entry(code: number): boolean {
    const cursor = this.#cursor
    const tree = this.#tree
    const outer = tree.top
    const isQuote = code === 34 || code === 39 || (code > 0x2017 && code < 0x201f)
    const kind = isQuote ? STRING : code === 123 /* { */ ? OBJECT : code === 91 /* [ */ ? ARRAY : 0
    const isWord =
      !kind && (isWordCode(code) || code === 36 /* $ */ || code === 64 /* @ */ || code > 126)
    if (this.#state === COLON || !(kind || isWord)) return this.#punctuation(code)
    if (isWord && !this.hasContent && this.isWary && code > 64 && this.#state === VALUE) {
      const ahead = cursor.peek(/^([a-z]*)(.?)/s, 0)
      if (!ahead) return false
      if (ahead[2] && jsonWord(ahead[1]) === undefined) this.#unexpected()
    }
    this.#lacksComma = this.#state === COMMA
    if (this.#lacksComma) {
      this.#repair('missing-comma')
      this.#expectEntry()
    }
    this.#commaAt = -1
    this.#lastCloser = 0

    const isKey = this.#state === KEY
    this.#place = isKey ? 'key' : outer.kind === ARRAY ? 'item' : outer.kind ? 'member' : 'root'
    // The root's slot was begun beforehand.
    if (outer.kind && !isKey) tree.begin(this.#key)
    else if (!isKey && this.#isEncoded && !(kind & (outer.shape?.kinds ?? 0))) this.#unexpected()

    if (isWord) this.#state = IN_WORD
    else if (isQuote) this.#openString(code)
    else if (isKey) this.#bracketForKey(kind)
    else {
      tree.open(kind)
      this.#expectEntry()
      cursor.at++
    }
    return true
  }

  /** Reads the punctuation that can be mended: a second comma between members, and a tuple's. */
  #punctuation(code: number): boolean {
    const cursor = this.#cursor
    const { kind } = this.#tree.top
    if (code === 44 /* , */ && this.#state === KEY && this.#commaAt >= 0) {
      this.#repair('trailing-comma')
      cursor.at++
      return true
    }
    if (code === 41 /* ) */ && kind === ARRAY && this.hasContent) {
      this.#repair('python-literal')
      return this.#closer(93)
    }
    if (code !== 40 /* ( */ || this.#state !== VALUE || !kind) this.#unexpected()
    const ahead = cursor.peek(/^([^()]*)(.?)/s)
    if (!ahead) return false
    if (!reachesEnd(ahead) && !TUPLE.test(ahead[1])) this.#unexpected()
    this.#repair('python-literal')
    return this.#entry(91)
  }

  /** Reads `{` where a key should be: a template's `{{`, or the next item after a lost `}`. */
  #bracketForKey(kind: number): void {
    const { top } = this.#tree
    if (kind === OBJECT && !top.size && !top.isDoubled) {
      this.#repair('doubled-braces')
      top.isDoubled = true
      this.#cursor.at++
    } else if (kind === OBJECT && top !== this.root && top.parent?.kind === ARRAY) {
      this.#repair('closer')
      this.#tree.close()
      this.hasGuessed = true
      this.#state = VALUE
    } else this.#unexpected()
  }

  #openString(code: number): void {
    this.hasString = this.hasContent = true
    this.#state = IN_STRING
    if (this.#place !== 'key') {
      const slot = this.#tree.top
      const kinds = slot.shape?.kinds ?? STRING
      if (kinds & STRING || !(kinds & CONTAINER) || this.#repairs.strict) {
        this.#tree.open(STRING, this.#strings.text)
        if (this.#place === 'root' && !(kinds & CONTAINER) && slot.shape) this.#place = 'text'
      } else {
        this.#innerRepair = this.#repairs.list.length
        this.#repair('double-encoded')
        this.#inner = new Parser(new Cursor(), this.#tree, this.#repairs.unlisted(), slot)
      }
    }
    this.#strings.open(code, this.#place)
  }

  #string(): boolean {
    const strings = this.#strings
    this.#lengthBefore = strings.text.length
    const isClosed = strings.read()
    this.#passOn(isClosed)
    if (isClosed) this.#finish(strings.text.take())
    return isClosed
  }

  /** Keeps what a string had gained before `read` threw. A `finally` would slow every token. */
  salvage(): void {
    if (this.#state === IN_STRING) this.#passOn(false)
  }

  #passOn(isClosed: boolean): void {
    if (this.#inner) this.#readInner(this.#inner, isClosed)
    else if (this.#strings.text.length > this.#lengthBefore) this.#tree.grow()
  }

  /** Passes a string's text to the parser inside it. Text that is no JSON stays a string. */
  #readInner(inner: Parser, isLast: boolean): void {
    const cursor = inner.#cursor
    cursor.push(this.#strings.text.since(cursor.base + cursor.text.length))
    cursor.ended = isLast
    try {
      if (inner.read()) {
        const rest = cursor.text.slice(cursor.at)
        cursor.at += rest.length
        if (!rest.trim()) return
      } else if (!isLast) return
    } catch (thrown) {
      if (!isFault(thrown)) throw thrown
    }
    this.#inner = undefined
    this.#repairs.list.splice(this.#innerRepair, 1)
    this.#tree.empty(inner.root)
    this.#tree.open(STRING, this.#strings.text)
  }

  #word(): boolean {
    // `[5 kg]` is not two items, and `"[see above]"` is not a list.
    const allowsBare = !this.#isEncoded && !(this.#lacksComma && this.#place === 'item')
    const value = this.#words.read(this.#place, allowsBare)
    if (value !== undefined) this.#finish(value)
    return value !== undefined
  }

  /** Ends the open key or scalar. */
  #finish(value: unknown): void {
    if (this.#place === 'key') {
      this.#key = value as string
      this.#state = COLON
    } else {
      if (!this.#inner) this.#tree.set(value)
      this.#inner = undefined
      this.hasContent = true
      this.#close()
    }
  }

  #close(): void {
    const isRoot = this.#tree.top === this.root
    this.#state = isRoot ? DONE : COMMA
    // Encoded JSON is closed with its string, which may yet turn out to hold more.
    if (!isRoot || !this.#isEncoded) this.#tree.close()
  }

  #closer(code: number): boolean {
    const tree = this.#tree
    this.#refuseMissingValue()
    const isWrong = (code === 93) !== (tree.top.kind === ARRAY)
    const repeats = code === this.#lastCloser
    let levels = isWrong ? levelsClosed(this.#cursor, tree.top, this.root, repeats) : 1
    if (levels === undefined) return false
    if (this.#commaAt >= 0) this.#repairs.add('trailing-comma', this.#commaAt)
    if (isWrong) {
      this.#repair('closer')
      this.hasGuessed = true
    }
    this.#commaAt = -1
    this.#lastCloser = code
    for (; levels > 0; levels--) {
      if (tree.top.isDoubled) tree.top.isDoubled = false
      else this.#close()
    }
    this.#cursor.at++
    return true
  }

  #filler(code: number): boolean {
    const filler = peekFiller(this.#cursor, this.#state === VALUE)
    if (!filler) return filler === false && this.#entry(code)
    if (filler.kind === 'ellipsis') {
      this.#refuseMissingValue()
      this.#state = COMMA
      this.#commaAt = -1
    }
    this.#repair(filler.kind)
    this.#commentEnd = filler.end
    this.#cursor.at += filler.length
    return true
  }

  /** A key without a value cannot be mended: any value would be invented. */
  #refuseMissingValue(): void {
    const state = this.#state
    if (state === COLON || (state === VALUE && this.#tree.top.kind !== ARRAY)) this.#unexpected()
  }

  #repair(kind: RepairKind): void {
    this.#repairs.add(kind, this.#cursor.offset)
  }

  #unexpected(): never {
    const { text, at, offset } = this.#cursor
    // A closing fence or an end-of-turn token: the model stopped before the JSON did.
    const isCutOff = this.#state === COMMA && !this.#repairs.strict && /[<`]/.test(text.charAt(at))
    fail(`expected ${EXPECTED[this.#state]}`, offset, isCutOff)
  }
}
