import type { GrowingText } from '../json/growing-text.ts'
import { ANY, ARRAY, CONTAINER, OBJECT, STRING } from '../json/kind.ts'
import { Cursor } from '../parser/cursor.ts'
import { fail, isFault } from '../parser/fault.ts'
import { SPACE } from '../parser/filler.ts'
import { Parser } from '../parser/parser.ts'
import type { RepairLog } from '../parser/repair.ts'
import type { Tree } from '../tree/tree.ts'
import { Candidate } from './candidate.ts'
import { judgeOpener, rootGoesOn, STANDS_APART } from './openers.ts'
import { COLON, LINE, PROSE, ROOT, START, Surroundings } from './surroundings.ts'

/** This much unbroken whitespace after the answer is a model that will not stop. */
const RUNAWAY = 1024
/** The score of a bare number or literal, and of a value in code: any list outdoes them. */
const LAST_CHOICE = 0.5

const UNBALANCED = 'the brackets do not balance'

/**
 * Finds the answer in the model's text and hands it to a `Parser`. The first `Candidate` wins,
 * unless it is in doubt. What is too short to tell from a citation is only noted as a fallback, and
 * read at the end if nothing better has come, so that it reaches no field.
 */
export class Finder {
  candidate: Candidate | undefined
  readonly around: Surroundings
  /** Endless whitespace has followed the answer. */
  hasRunAway = false

  readonly #cursor = new Cursor()
  readonly #text: GrowingText
  readonly #tree: Tree
  readonly #repairs: RepairLog
  /** What the schema allows the root to be. */
  readonly #kinds: number
  /** The candidate's parser, while the cursor is inside it. */
  #reading: Parser | undefined
  /** The text up to here has been read twice. It never is a third time, so time stays linear. */
  #reread = 0
  #fallback = { start: 0, score: 0 }
  #hasChosen = false

  constructor(text: GrowingText, tree: Tree, repairs: RepairLog) {
    this.#text = text
    this.#tree = tree
    this.#repairs = repairs
    this.#kinds = tree.shape?.kinds ?? ANY
    this.around = new Surroundings(this.#cursor, repairs, () => {
      this.#drop()
      this.#fallback.score = 0
    })
  }

  write(chunk: string): void {
    this.#cursor.push(chunk)
    try {
      // Nearly every token ends here.
      if (this.#reading?.read() === false) return
    } catch (thrown) {
      this.#fail(thrown)
    }
    this.#read()
  }

  /** Reads what was held back. `isWhole`: no text is missing, so any fallback may be the answer. */
  end(isWhole: boolean): void {
    this.#cursor.ended = true
    this.#read()
    if (this.#reading && !this.#repairs.strict) this.#undoUnpairedQuote(this.#reading)

    const { candidate, around } = this
    const { start, score } = this.#fallback
    const standsApart = score >= STANDS_APART
    const isBetter =
      !candidate?.parser.root.fits || (standsApart && candidate.isWeak && !candidate.fault)
    if (score && isBetter && (isWhole || standsApart) && !around.reasoning) {
      this.#repairs.dropFrom(start)
      this.#goBack(start)
      around.resume(LINE)
      this.#open()
      this.#hasChosen = true
      this.hasRunAway = false
      this.#read()
    }
  }

  /** Reads again what a quote in prose or in a draft has swallowed. */
  #undoUnpairedQuote({ root, isMended }: Parser): void {
    const { start, lead } = this.candidate as Candidate
    const draftEnd = lead > LINE ? this.#text.since(start).search(/\n<\/think/i) : -1
    if (draftEnd >= 0) this.#dropFalseStart(start + draftEnd)
    else if (root.kind === STRING && (!root.fits || isMended)) this.#dropFalseStart()
    this.#read()
  }

  #read(): void {
    for (;;) {
      try {
        if (this.#reading?.read() === false || !this.#seek()) return
      } catch (thrown) {
        this.#fail(thrown)
      }
    }
  }

  /** Leaves a root that has closed, and reads on. Returns whether a candidate is open again. */
  #seek(): boolean {
    const cursor = this.#cursor
    if (this.#reading) {
      this.candidate?.close()
      this.#reading = undefined
      this.around.resume(ROOT)
    }
    while (!this.#reading) {
      if (cursor.at >= cursor.text.length || this.hasRunAway || !this.#step()) return false
    }
    return true
  }

  /** Reads one character or marker outside the JSON. Returns false to wait for more text. */
  #step(): boolean {
    const cursor = this.#cursor
    const { around, candidate } = this
    const char = cursor.text[cursor.at] as string
    if (candidate?.fault && this.#repairs.strict) cursor.at = cursor.text.length
    else if (SPACE.test(char)) {
      around.space(char)
      const hasAnswer = candidate ? candidate.parser.isDone : this.#fallback.score > 0
      this.hasRunAway = around.blanks > RUNAWAY && hasAnswer && !around.reasoning
    } else if (this.#repairs.strict) {
      if (candidate) fail('expected the end', cursor.offset)
      this.#open()
    } else {
      around.blanks = 0
      // A leading `[` opens at once, so `[THINK]` is found only when that has proved false.
      const isFirst = around.lead === START && cursor.offset >= this.#reread && !around.reasoning
      let isTaken = !(isFirst && char === '[') && around.marker(char)
      if (isTaken === false && !around.reasoning) isTaken = this.#tryOpening(char, isFirst)
      if (isTaken === undefined) return false
      if (isTaken) return true
      if (around.reasoning) around.skip(char)
      else this.#prose(char)
    }
    return true
  }

  /** Opens a candidate at the cursor, if there is one and it is wanted. */
  #tryOpening(char: string, isFirst: boolean): boolean | undefined {
    const { around, candidate } = this
    if (char === ',') return !!candidate && this.#tryReopening(candidate)
    // What is inside other brackets is no rival to what has been read, nor data in a program.
    const isPart = around.unclosed && (candidate || around.isInCode)
    if (this.#hasChosen || candidate?.isFirm || isPart) return false

    const kind = char === '{' ? OBJECT : char === '[' ? ARRAY : 0
    const opens = kind ? isFirst || this.#judgeContainer(kind) : this.#judgeScalar(char, isFirst)
    if (opens) this.#open()
    return opens
  }

  #judgeContainer(kind: number): boolean | undefined {
    const { around, candidate } = this
    const { lead } = around
    const fits = !!(this.#kinds & kind)
    const opener = judgeOpener(this.#cursor, around, fits && this.#kinds !== ANY)
    if (!opener) return
    const { isLive, isSure = false, score = 0 } = opener
    if (around.isInCode && lead > LINE) {
      if (fits && isLive && lead === COLON) this.#offerFallback(LAST_CHOICE)
      return false
    }
    if (fits && !around.isInCode) this.#offerFallback(score)
    if (!isLive) return false
    if (candidate)
      return (fits || !candidate.parser.root.fits) && candidate.yieldsTo(kind, lead, isSure)
    // A value of the wrong kind is read too, so that no part of it passes for the answer.
    return fits || kind === OBJECT || lead < PROSE
  }

  #judgeScalar(char: string, isFirst: boolean): boolean | undefined {
    const { lead, hasProse, isInCode } = this.around
    const kinds = this.#kinds
    const wantsScalar = !(kinds & CONTAINER)
    if (isInCode && lead > LINE) return false
    if (char !== '"') {
      const isPlaced = (isFirst && !hasProse) || (wantsScalar && lead < PROSE)
      if (isPlaced && /[-\dtfn]/.test(char)) this.#offerFallback(LAST_CHOICE)
      return false
    }
    if (this.candidate || this.#cursor.offset < this.#reread) return false
    if (isFirst || kinds & STRING) return isFirst || wantsScalar
    // The JSON may be encoded as a string.
    const ahead = lead < PROSE && this.#cursor.peek(/^(.?)/s)
    return ahead && /[{[]/.test(ahead[1])
  }

  #tryReopening({ parser, fault, isWeak }: Candidate): boolean | undefined {
    const { kind, raw } = parser.root
    const isNext = this.around.lead === ROOT || this.around.lead === LINE
    const goesOn =
      isNext && !fault && !isWeak && !!(kind & CONTAINER) && rootGoesOn(this.#cursor, raw)
    if (goesOn) {
      if (parser.hasGuessed) fail(UNBALANCED, this.#cursor.offset)
      parser.reopen()
      this.#reading = parser
    }
    return goesOn
  }

  #offerFallback(score: number): void {
    if (score > this.#fallback.score) this.#fallback = { start: this.#cursor.offset, score }
  }

  /** Reads a character of prose, which may say something of the root before it. */
  #prose(char: string): void {
    const { around, candidate } = this
    if (candidate && !candidate.fault) {
      const { kind } = candidate.parser.root
      if (kind & CONTAINER) {
        if (candidate.isDisprovedBy(char, around)) fail(UNBALANCED, this.#cursor.offset)
      } else if (this.#kinds & CONTAINER || (around.lead === ROOT && kind !== STRING)) {
        // A scalar with prose after it began a sentence or, with a colon, an object without its `{`.
        this.#dropFalseStart()
        around.unclosed = +(char === ':')
        return
      }
    }
    around.prose(char)
  }

  #open(): void {
    const { offset } = this.#cursor
    const replaced = this.candidate
    this.#drop()
    if (replaced && replaced.start < offset) this.#repairs.add('surrounding-text', replaced.start)
    const parser = new Parser(this.#cursor, this.#tree, this.#repairs)
    parser.isWary = this.around.lead === START
    this.candidate = new Candidate(parser, offset, this.around)
    this.#reading = parser
  }

  #drop(): void {
    if (!this.candidate) return
    this.#tree.clear()
    this.#repairs.dropFrom(this.candidate.start)
    this.candidate = this.#reading = undefined
  }

  /** Reads the candidate's text again as prose, since the answer may begin inside it. */
  #dropFalseStart(from = (this.candidate as Candidate).start): void {
    this.#reread = Math.max(this.#cursor.offset, from + 1)
    this.#drop()
    this.#goBack(from)
    this.around.resume(LINE)
  }

  #goBack(offset: number): void {
    const cursor = this.#cursor
    if (offset < cursor.base) {
      cursor.text = this.#text.since(offset)
      cursor.base = offset
    }
    cursor.at = offset - cursor.base
  }

  #fail(fault: unknown): void {
    this.#reading?.salvage()
    if (!isFault(fault)) throw fault
    // Strict mode can fail on a space, before there is a candidate.
    if (!this.candidate) this.#open()
    const candidate = this.candidate as Candidate
    const { root, hasContent } = candidate.parser
    const { text, at } = this.#cursor
    // `{\"a\": 1}` is left for the last resort.
    const isBare = !hasContent && candidate.lead === START && text[at] !== '\\'
    if (!this.#repairs.strict && (isBare || !(root.kind & CONTAINER))) this.#dropFalseStart()
    else {
      // The rest of the broken value is skipped, so that no part of it passes for the answer.
      const { top } = this.#tree
      candidate.break(fault, !!top)
      this.#reading = undefined
      this.around.resume(PROSE, top ? top.depth - +!(top.kind & CONTAINER) : 0)
    }
  }
}
