import type { Tree } from '../fields/tree.ts'
import { ANY, ARRAY, CONTAINER, OBJECT, STRING } from '../schema/kind.ts'
import { Cursor } from './cursor.ts'
import type { GrowingText } from './growing-text.ts'
import { judgeOpener } from './openers.ts'
import { ODD_SPACE, Parser } from './parser.ts'
import { FOLLOWING } from './quotes.ts'
import type { Fault, RepairKind, RepairLog } from './repair.ts'

// What stands before the cursor, from the strongest sign of an answer to the weakest.
const START = 0 // Nothing, since the text or a fence began or reasoning ended.
const LINE = 1
const COLON = 2
const PROSE = 3
const ROOT = 4 // The root, on this line.

/** This much unbroken whitespace after the answer is a model that will not stop. */
const RUNAWAY = 1024

const TAG = /^\|?(\/|end_of_|)(?:\w+:|begin_of_)?(\w*)[^<>{}[\]\n]*(.?)/is
const REASONING = /^(think(ing)?|thoughts?|reason(ing)?|reflection|scratchpad|analysis)$/
const FENCE = /^(`*)([\w+#-]*)[ \t]*(.?)/s

/**
 * Finds the answer in the model's text, and hands it to a `Parser`. Outside the answer it follows
 * prose, fences and tags. A candidate that proves false is dropped, and a weak one gives way.
 */
export class Finder {
  /** Reads the present candidate. */
  parser: Parser | undefined
  /** Where the candidate began. */
  start = 0
  /** Why the candidate could not be read. */
  fault: Fault | undefined
  /** The name of the reasoning tag that is open. */
  reasoning = ''
  /** There is more around the answer than whitespace, fences, tags and reasoning. */
  hasProse = false
  /** Endless whitespace has followed the answer. */
  hasRunAway = false
  /** A surer candidate would replace this one. */
  isWeak = false

  readonly #cursor = new Cursor()
  readonly #text: GrowingText
  readonly #tree: Tree
  readonly #repairs: RepairLog
  readonly #kinds: number
  #isInside = false
  #lead = START
  #startLead = START
  #repairsBefore = 0
  #previous = ''
  #blanks = 0
  #isNoted = false
  #hasReasoned = false
  /** The open fence's language. */
  #fence: string | undefined
  /** Brackets open in the text being skipped, and whether that is inside a string. */
  #unclosed = 0
  #isInString = false
  /** The text up to here has been read twice, and so never is again. */
  #reread = 0
  /** The best short candidate, which is read only if nothing else is found. */
  #fallbackAt = -1
  #fallbackScore = 0

  constructor(text: GrowingText, tree: Tree, repairs: RepairLog) {
    this.#text = text
    this.#tree = tree
    this.#repairs = repairs
    this.#kinds = tree.shape?.kinds ?? ANY
  }

  write(chunk: string): void {
    this.#cursor.push(chunk)
    this.#read()
  }

  /** Reads what was held back. `isWhole`: no text is missing, so a fallback may be the answer. */
  end(isWhole: boolean): void {
    this.#cursor.ended = true
    if (!this.hasRunAway) this.#read()
    const { parser } = this
    const givesWay = !parser?.root.fits || (this.isWeak && !this.fault && this.#fallbackScore > 2)
    if (isWhole && this.#fallbackScore && givesWay && !this.reasoning) {
      this.#drop()
      this.#goBack(this.#fallbackAt)
      const { list } = this.#repairs
      while ((list.at(-1)?.offset ?? -1) >= this.#fallbackAt) list.pop()
      this.#lead = LINE
      this.#fence = undefined
      this.#open()
      this.#fallbackScore = Infinity
      this.#read()
    }
  }

  #read(): void {
    const cursor = this.#cursor
    for (;;) {
      try {
        if (this.#isInside) {
          const parser = this.parser as Parser
          parser.read()
          if (!parser.isDone) return
          this.#isInside = false
          this.#lead = ROOT
          this.#unclosed = this.#blanks = 0
          this.isWeak ||= !parser.root.fits || (!parser.hasString && this.#startLead > LINE)
        }
        while (!this.#isInside) if (cursor.at >= cursor.text.length || !this.#step()) return
      } catch (thrown) {
        if (thrown instanceof Error) throw thrown
        this.#fail(thrown as Fault)
      }
    }
  }

  /** Reads one character or marker outside the answer. Returns false to wait for more. */
  #step(): boolean {
    const cursor = this.#cursor
    const char = cursor.text[cursor.at] as string
    if (this.hasRunAway || (this.fault && this.#repairs.strict)) {
      cursor.at = cursor.text.length
      return false
    }
    if (ODD_SPACE.test(char)) {
      if (char > ' ' && !this.reasoning && !this.#isNoted) this.#note('whitespace')
      else if (this.#repairs.strict && /[\v\f]/.test(char)) this.#note('whitespace')
      if (char < ' ' && char !== '\t') this.#lead = Math.min(this.#lead, LINE)
      const hasAnswer = this.parser?.isDone || (!this.parser && this.#fallbackScore)
      if (++this.#blanks > RUNAWAY && hasAnswer && !this.reasoning) this.hasRunAway = !cursor.ended
      cursor.at++
      return true
    }
    this.#blanks = 0
    if (this.#repairs.strict) {
      if (this.parser) throw { problem: 'expected the end', offset: cursor.offset } as Fault
      this.#open()
      return true
    }
    // Each of these gives true where it has taken the character, and undefined to wait.
    let isTaken = char === '<' || char === '[' ? this.#tag(char) : false
    if (isTaken === false && !this.reasoning) {
      isTaken = char === '`' ? this.#backticks() : this.#candidate(char)
    }
    if (isTaken === false) this.#prose(char)
    return isTaken !== undefined
  }

  #tag(char: string): boolean | undefined {
    const cursor = this.#cursor
    // An answer may begin with `[` at once, so Mistral's `[THINK]` is found on the second reading.
    if (char === '[' && this.#lead === START && this.#isFresh && !this.reasoning) return false
    const ahead = cursor.peek(char === '<' ? TAG : /^(\/?)([A-Z]*)(.?)/s)
    if (!ahead) return
    const [all, closes, word, next] = ahead
    const name = word.toLowerCase()
    if (char === '<' ? next !== '>' : next !== ']' || name !== 'think') return false

    if (this.reasoning) {
      if (closes && name === this.reasoning) {
        this.reasoning = ''
        this.#lead = START
        this.#isNoted = false
      }
    } else if (!REASONING.test(name)) {
      this.#note('surrounding-text')
      if (this.#lead < PROSE) this.#lead = START
    } else if (!closes) {
      this.#repairs.add('reasoning', cursor.offset)
      this.reasoning = name
      this.#hasReasoned = true
    } else if (!this.#hasReasoned) {
      // The chat template opened the tag, so everything before this was reasoning.
      this.#drop()
      this.#repairs.list.length = this.#fallbackScore = 0
      this.#repairs.add('reasoning', 0)
      this.#hasReasoned = true
      this.hasProse = this.#isNoted = false
      this.#fence = undefined
      this.#lead = START
    } else this.#note('surrounding-text')
    cursor.at += all.length + 1
    return true
  }

  #backticks(): boolean | undefined {
    const ahead = this.#cursor.peek(FENCE, 0)
    if (!ahead) return
    const [, ticks, language, next] = ahead
    if (ticks.length < 3) return false
    const isLabelled = !!language && /[\n\r{["]/.test(next)
    const opens = isLabelled || this.#fence === undefined
    this.#note('surrounding-text')
    this.#fence = opens ? (isLabelled ? language.toLowerCase() : '') : undefined
    this.#lead = opens ? START : LINE
    this.#unclosed = 0
    this.#isInString = false
    this.#cursor.at += ticks.length + (isLabelled ? language.length : 0)
    return true
  }

  get #isFresh(): boolean {
    return this.#cursor.offset >= this.#reread
  }

  /** Opens a candidate at the cursor, if there is one and it is wanted. */
  #candidate(char: string): boolean | undefined {
    const cursor = this.#cursor
    const { parser } = this
    const lead = this.#lead
    const kinds = this.#kinds
    if (parser?.isDone && !this.fault && !this.#unclosed && char === ',' && lead !== PROSE) {
      return this.#resume(parser)
    }
    if (
      (parser && (!this.isWeak || (this.fault && this.#unclosed > 0))) ||
      this.#fallbackScore > 9
    ) {
      return false
    }
    // In another language's fence, only what starts a line can be data.
    const isCode = !!this.#fence && !this.#fence.startsWith('json')
    if (isCode && lead > LINE) return false

    const isFirst = lead === START && this.#isFresh
    const wantsScalar = !(kinds & CONTAINER)
    if (char === '"') {
      if (parser || !(isFirst || (wantsScalar && kinds & STRING))) return false
    } else if (char !== '{' && char !== '[') {
      const isPlaced = (isFirst && !this.hasProse) || (wantsScalar && lead < PROSE)
      if (isPlaced && /[-\dtfn]/.test(char)) this.#offerFallback(0.5)
      return false
    } else if (!isFirst) {
      const kind = char === '{' ? OBJECT : ARRAY
      const opener = judgeOpener(cursor, lead < PROSE, kinds !== ANY && !!(kinds & kind))
      if (!opener) return
      if (kinds & kind && !isCode) this.#offerFallback(opener.score)
      // `"{"` quotes the character.
      const isQuoted = /["'`]/.test(this.#previous) && cursor.text[cursor.at + 1] === this.#previous
      const isQuotedJson = isQuoted && cursor.peek(/^.(.?)/s)
      if (isQuotedJson === undefined) return
      if (isQuotedJson && !/\w/.test(isQuotedJson[1])) return false
      const isStray = kind === ARRAY && !(kinds & ARRAY) && lead >= PROSE
      const isSurer = !parser || opener.isSure || lead <= LINE || !parser.root.fits
      if (!opener.isLive || isStray || !isSurer) return false
    }
    this.#open()
    this.isWeak = isCode || (this.#fence === '' && lead > LINE)
    return true
  }

  #offerFallback(score: number): void {
    if (score <= this.#fallbackScore) return
    this.#fallbackScore = score
    this.#fallbackAt = this.#cursor.offset
  }

  /** After the root, `, "key":` or `, {` shows that an extra closer ended it. */
  #resume(parser: Parser): boolean | undefined {
    const ahead = this.#cursor.peek(FOLLOWING, 0)
    if (!ahead) return
    const [, , , token, next] = ahead
    const { kind, fits } = parser.root
    const goesOn =
      kind === OBJECT
        ? /^["'“]/.test(token) && next === ':'
        : kind === ARRAY && !token && next === '{'
    if (!goesOn || !fits || this.isWeak) return false
    if (parser.hasGuessed) this.#unbalanced()
    parser.reopen()
    this.#isInside = true
    return true
  }

  #unbalanced(): never {
    throw { problem: 'the brackets do not balance', offset: this.#cursor.offset } as Fault
  }

  #prose(char: string): void {
    const cursor = this.#cursor
    const { parser } = this
    if (!this.reasoning) {
      const isCloser = char === '}' || char === ']'
      if (parser?.isDone && !this.fault) {
        const { kind } = parser.root
        const isAlone = !(this.#kinds & CONTAINER) && (kind === STRING || this.#lead !== ROOT)
        // A scalar with prose after it was the start of a sentence.
        if (!(kind & CONTAINER) && !isAlone) return this.#dropFalseStart()
        if (isCloser && !this.#unclosed && parser.hasGuessed) this.#unbalanced()
        this.isWeak ||= kind === ARRAY && this.#lead === ROOT && !parser.hasString && !isCloser
      }
      if (isCloser && this.#lead === ROOT) this.#repairs.add('closer', cursor.offset)
      else {
        this.#note('surrounding-text')
        this.hasProse = true
        this.#lead = char === ':' || (this.#lead === COLON && /[`*]/.test(char)) ? COLON : PROSE
      }
      if (this.fault && char === '"' && this.#previous !== '\\')
        this.#isInString = !this.#isInString
      else if (!this.#isInString) {
        this.#unclosed = Math.max(0, this.#unclosed + +(char === '{' || char === '[') - +isCloser)
      }
    }
    this.#previous = char
    cursor.at++
  }

  /** Lists a stretch of text outside the answer as one repair. */
  #note(kind: RepairKind): void {
    if (!this.#isNoted) this.#repairs.add(kind, this.#cursor.offset)
    this.#isNoted = kind !== 'whitespace'
  }

  #open(): void {
    const wasNoted = !!this.parser
    this.#drop()
    if (wasNoted) this.#repairs.add('surrounding-text', this.start)
    this.start = this.#cursor.offset
    this.#startLead = this.#lead
    this.#repairsBefore = this.#repairs.list.length
    this.#isNoted = false
    this.#isInside = true
    this.parser = new Parser(this.#cursor, this.#tree, this.#repairs)
    this.parser.isWary = this.#lead === START
  }

  #drop(): void {
    if (!this.parser) return
    this.#tree.clear()
    this.#repairs.list.length = this.#repairsBefore
    this.parser = this.fault = undefined
    this.#isInside = this.#isInString = this.isWeak = false
  }

  /** Reads the candidate's text again, as prose: the answer may begin inside it. */
  #dropFalseStart(): void {
    this.#reread = Math.max(this.#cursor.offset, this.start + 1)
    this.#drop()
    this.#goBack(this.start)
    this.#isNoted = this.#repairsBefore > 0
    this.#lead = LINE
  }

  #goBack(offset: number): void {
    const cursor = this.#cursor
    if (offset < cursor.base) {
      cursor.text = this.#text.since(offset)
      cursor.base = offset
    }
    cursor.at = offset - cursor.base
  }

  #fail(fault: Fault): void {
    const { parser } = this
    const isStrict = this.#repairs.strict
    const isFalseStart = !parser?.hasContent && this.#startLead === START
    const isScalar = !parser || !(parser.root.kind & CONTAINER)
    if (!isStrict && (isScalar || (isFalseStart && this.start >= this.#reread))) {
      if (this.#cursor.text[this.#cursor.at] !== '\\') return this.#dropFalseStart()
    }
    this.fault = fault
    this.#isInside = false
    this.#isNoted = true
    this.#lead = PROSE
    // The rest of the broken value is skipped, so that no part of it is taken for the answer.
    const { top } = this.#tree
    this.#unclosed = top ? top.depth - +!(top.kind & CONTAINER) : 0
    this.isWeak ||=
      !!top && !!parser && (this.#startLead > LINE || !parser.hasString || !parser.root.fits)
  }
}
