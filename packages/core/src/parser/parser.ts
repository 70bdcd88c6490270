import type { Slot } from '../fields/slot.ts'
import type { Tree } from '../fields/tree.ts'
import { ARRAY, OBJECT, STRING } from '../schema/kind.ts'
import { levelsClosed } from './closers.ts'
import { Cursor } from './cursor.ts'
import { type Fault, type RepairKind, RepairLog } from './repair.ts'
import { StringReader } from './string-reader.ts'
import { BARE_KEY, BARE_VALUE, isPlainWords, isWordCode, jsonWord, mendedWord } from './words.ts'

// What the parser expects next, or is in the middle of.
const VALUE = 0
const KEY = 1
const COLON = 2
const COMMA = 3
const IN_STRING = 4
const IN_WORD = 5
const DONE = 6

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
  readonly #strings: StringReader
  readonly #isEncoded: boolean
  #state = VALUE
  #isKey = false
  #key = ''
  /** The offset of a comma that nothing has followed yet, or -1. */
  #commaAt = -1
  #lacksComma = false
  /** The last closer, if no value has begun since. */
  #lastCloser = 0
  #commentEnd = ''
  /** Reads the JSON inside the open string, where the schema wants a container. */
  #decoder: Parser | undefined
  #decoderRepair = 0

  /** Begins a value at the cursor or, given `slot`, reads JSON that was encoded in its string. */
  constructor(cursor: Cursor, tree: Tree, repairs: RepairLog, slot?: Slot) {
    this.#cursor = cursor
    this.#tree = tree
    this.#repairs = repairs
    this.#strings = new StringReader(cursor, repairs)
    this.#isEncoded = !!slot
    this.root = slot ?? tree.begin('')
  }

  get isDone(): boolean {
    return this.#state === DONE
  }

  /** Reads until the value is done or the text runs out. */
  read(): void {
    const cursor = this.#cursor
    while (cursor.at < cursor.text.length && this.#state !== DONE) {
      const state = this.#state
      if (
        !(state === IN_STRING ? this.#string() : state === IN_WORD ? this.#word() : this.#token())
      ) {
        return
      }
    }
    if (cursor.ended && this.#state === IN_WORD) this.#word()
  }

  /** Goes on with a root that an extra closer ended too early. */
  reopen(): void {
    this.#repairs.add('closer', this.#cursor.offset - 1)
    this.#tree.reopen(this.root)
    this.hasGuessed = true
    this.#state = COMMA
  }

  #token(): boolean {
    if (this.#commentEnd) return this.#comment()
    const cursor = this.#cursor
    const code = cursor.text.charCodeAt(cursor.at)
    const state = this.#state
    if (code === 32 || code === 10 || code === 13 || code === 9) cursor.at++
    else if (code === 44 && state === COMMA) {
      this.#commaAt = cursor.offset
      this.#expectEntry()
      cursor.at++
    } else if (code === 58 && state === COLON) {
      this.hasContent = true
      this.#state = VALUE
      cursor.at++
    } else if (code === 125 || code === 93) return this.#closer(code)
    else if (code === 47 || code === 35 || code === 46 || code < 32 || code > 126) {
      return this.#filler(code)
    } else return this.#entry(code)
    return true
  }

  #expectEntry(): void {
    this.#state = this.#tree.top.kind === ARRAY ? VALUE : KEY
  }

  /** Begins the key or value whose first character is `code`. */
  #entry(code: number): boolean {
    const cursor = this.#cursor
    const tree = this.#tree
    const isQuote = code === 34 || code === 39 || (code > 0x2017 && code < 0x201f)
    const kind = code === 123 ? OBJECT : code === 91 ? ARRAY : 0
    const isWord = isWordCode(code) || code === 36 || code > 126
    if (this.#state === COLON || !(isQuote || kind || isWord)) this.#unexpected()
    if (
      this.isWary &&
      !this.hasContent &&
      isWord &&
      !isQuote &&
      code > 64 &&
      this.#state === VALUE
    ) {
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
    this.#isKey = this.#state === KEY

    const outer = tree.top
    if (this.#isKey) {
      if (kind) this.#braceForKey(kind)
    } else {
      // The root's slot was begun beforehand.
      if (outer.kind) tree.begin(this.#key)
      else if (this.#isEncoded && !(kind & (outer.shape?.kinds ?? 0))) this.#unexpected()
      if (kind) {
        tree.open(kind)
        this.#expectEntry()
        cursor.at++
      }
    }
    if (isQuote) {
      const place = outer.kind === ARRAY ? 'item' : outer.kind ? 'member' : 'root'
      this.hasString = this.hasContent = true
      this.#state = IN_STRING
      if (!this.#isKey) this.#openString()
      this.#strings.open(code, this.#isKey ? 'key' : place)
    } else if (!kind) this.#state = IN_WORD
    return true
  }

  /** Reads `{` where a key should be: a template's `{{`, or the next item after a lost `}`. */
  #braceForKey(kind: number): void {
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

  #openString(): void {
    const slot = this.#tree.top
    const kinds = slot.shape?.kinds ?? STRING
    if (kinds & STRING || !(kinds & (OBJECT | ARRAY)) || this.#repairs.strict) {
      this.#tree.open(STRING, this.#strings.text)
    } else {
      this.#decoderRepair = this.#repairs.list.length
      this.#repair('double-encoded')
      this.#decoder = new Parser(new Cursor(), this.#tree, new RepairLog(), slot)
    }
  }

  #string(): boolean {
    const { text } = this.#strings
    const { length } = text
    let isClosed = false
    try {
      isClosed = this.#strings.read()
    } finally {
      // What came before a fault is kept too.
      if (this.#decoder) this.#decode(this.#decoder, text.since(length), isClosed)
      else if (!this.#isKey && text.length > length) this.#tree.grow()
    }
    if (isClosed) this.#finish(text.take())
    return isClosed
  }

  /** Passes a string's text to the parser inside it. Text that is no JSON stays a string. */
  #decode(decoder: Parser, piece: string, isLast: boolean): void {
    const cursor = decoder.#cursor
    cursor.push(piece)
    cursor.ended = isLast
    if (!faultOf(() => decoder.read())) {
      if (!decoder.isDone && !isLast) return
      const rest = cursor.text.slice(cursor.at)
      cursor.at += rest.length
      if (decoder.isDone && !rest.trim()) return
    }
    this.#decoder = undefined
    this.#repairs.list.splice(this.#decoderRepair, 1)
    this.#tree.empty(decoder.root)
    this.#tree.open(STRING, this.#strings.text)
  }

  #word(): boolean {
    const cursor = this.#cursor
    const { text } = cursor
    const buffer = this.#strings.text
    let { at } = cursor
    while (at < text.length && isWordCode(text.charCodeAt(at))) at++
    buffer.append(text.slice(cursor.at, at))
    cursor.at = at
    if (at === text.length && !cursor.ended) return false

    const word = buffer.take()
    const value = this.#isKey ? undefined : jsonWord(word)
    const isRoot = this.#tree.top === this.root && !this.#isKey
    // More digits could have followed a number, unless it is the whole text.
    const isCutOff = at === text.length && (value === undefined || (word < ':' && !isRoot))
    if (isCutOff && (!isRoot || /^(-?[\d.e+-]*|tr?u?|fa?l?s?|nu?l?)$/i.test(word))) return false
    if (value === undefined) return this.#oddWord(word, isRoot)
    this.#finish(value)
    return true
  }

  /** Reads a word that JSON does not have. */
  #oddWord(word: string, isRoot: boolean): boolean {
    const cursor = this.#cursor
    const offset = cursor.offset - word.length
    const mended = !this.#isKey && !isRoot && mendedWord(word)
    if (mended) {
      this.#repairs.add(mended[1], offset)
      this.#finish(mended[0])
      return true
    }
    const rest = cursor.peek(this.#isKey ? BARE_KEY : BARE_VALUE, 0)
    if (!rest || (!rest[2] && cursor.ended && !isRoot && !rest[1][255])) {
      this.#strings.text.append(word)
      return false
    }
    const [phrase] = (word + rest[1]).split(/\s(?:\/[/*]|#)/, 1) as [string]
    const text = phrase.trimEnd()
    // `[5 kg]` is not two items.
    const isSuspect = this.#lacksComma && this.#tree.top.parent?.kind === ARRAY
    const isProse = isRoot || this.#isEncoded
    if (this.#isKey ? rest[2] !== ':' : !rest[2] || isSuspect || isProse || !isPlainWords(text)) {
      throw { problem: `cannot tell what ${text.slice(0, 20)} means`, offset } as Fault
    }
    this.#repairs.add('unquoted', offset)
    cursor.at += phrase.length - word.length
    this.#finish(text)
    return true
  }

  /** Ends the open key or scalar. */
  #finish(value: unknown): void {
    if (this.#isKey) {
      this.#key = value as string
      this.#state = COLON
    } else {
      if (!this.#decoder) this.#tree.set(value)
      this.#decoder = undefined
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
    const cursor = this.#cursor
    const { top } = this.#tree
    if (this.#state === COLON || (this.#state === VALUE && top.kind !== ARRAY)) this.#unexpected()
    let levels: number | undefined = 1
    const isWrong = (code === 93) !== (top.kind === ARRAY)
    if (isWrong) {
      let expected = ''
      for (let slot = top; ; slot = slot.parent as Slot) {
        expected += slot.kind === ARRAY ? ']' : slot.isDoubled ? '}}' : '}'
        if (slot === this.root) break
      }
      levels = levelsClosed(cursor, expected, code === this.#lastCloser)
      if (levels === undefined) return false
    }
    if (this.#commaAt >= 0) this.#repairs.add('trailing-comma', this.#commaAt)
    if (isWrong) {
      this.#repair('closer')
      this.hasGuessed = true
    }
    this.#commaAt = -1
    this.#lastCloser = code
    for (; levels--; ) {
      if (this.#tree.top.isDoubled) this.#tree.top.isDoubled = false
      else this.#close()
    }
    cursor.at++
    return true
  }

  /** Skips a comment, an ellipsis or an odd space. Anything else here begins an entry. */
  #filler(code: number): boolean {
    const cursor = this.#cursor
    const { text, at } = cursor
    const isOneCharacter = code !== 47 && code !== 46
    const ahead = cursor.peek(/^(\.*|.)(.?)/s, 0)
    if (!isOneCharacter && !ahead) return false
    const start = text.slice(at, at + 2)
    if (code === 47 && start.length < 2) return false
    if (code === 35 || start === '//' || start === '/*') {
      this.#repair('comment')
      this.#commentEnd = start === '/*' ? '*/' : '\n'
      cursor.at += code === 35 ? 1 : 2
    } else if (code === 0x2026 || start === '..') {
      if (this.#state === COLON || (this.#state === VALUE && this.#tree.top.kind !== ARRAY)) {
        this.#unexpected()
      }
      this.#repair('ellipsis')
      this.#state = COMMA
      this.#commaAt = -1
      cursor.at += code === 46 ? (ahead?.[1].length ?? 0) : 1
    } else if (ODD_SPACE.test(text[at] as string)) {
      this.#repair('whitespace')
      cursor.at++
    } else return this.#entry(code)
    return true
  }

  #comment(): boolean {
    const cursor = this.#cursor
    const { text } = cursor
    const end = this.#commentEnd
    let { at } = cursor
    // A lone carriage return ends a line too.
    while (at < text.length && !text.startsWith(end, at) && !(end === '\n' && text[at] === '\r'))
      at++
    if (at === text.length) {
      // The last character may be half of `*/`.
      cursor.at = at + 1 - end.length
      return false
    }
    cursor.at = at + end.length
    this.#commentEnd = ''
    return true
  }

  #repair(kind: RepairKind): void {
    this.#repairs.add(kind, this.#cursor.offset)
  }

  #unexpected(): never {
    const { text, at, offset } = this.#cursor
    // A closing fence or an end-of-turn token: the model stopped before the JSON did.
    const isCutOff = this.#state === COMMA && /[<`]/.test(text[at] as string)
    throw { problem: `expected ${EXPECTED[this.#state]}`, offset, isCutOff } as Fault
  }
}

/** Spaces that JSON does not allow. */
export const ODD_SPACE = /[\s\u200b-\u200d\u2060]/

/** Runs `read` and returns the fault that it threw, if any. Real errors pass through. */
export function faultOf(read: () => void): Fault | undefined {
  try {
    read()
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown
    return thrown as Fault
  }
}
