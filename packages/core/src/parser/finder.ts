import type { Tree } from '../fields/tree.ts'
import { ANY, ARRAY, CONTAINER, OBJECT, STRING } from '../schema/kind.ts'
import { Cursor } from './cursor.ts'
import { type Fault, fail, isFault } from './fault.ts'
import { SPACE } from './filler.ts'
import type { GrowingText } from './growing-text.ts'
import { judgeOpener, rootGoesOn } from './openers.ts'
import { Parser } from './parser.ts'
import type { RepairLog } from './repair.ts'
import { LINE, PROSE, ROOT, START, Surroundings } from './surroundings.ts'

/** This much unbroken whitespace after the answer is a model that will not stop. */
const RUNAWAY = 1024

const UNBALANCED = 'the brackets do not balance'

/** A place where the answer may begin, and what came of reading from it. */
export interface Candidate {
  readonly parser: Parser
  readonly start: number
  /** What stood before it. */
  readonly lead: number
  /** It may be part of the prose, so a surer candidate replaces it. */
  isWeak: boolean
  fault?: Fault
}

/**
 * Finds the answer in the model's text and hands it to a `Parser`. The first candidate wins, unless
 * it is weak. One that is too short to tell from a citation is only noted, and read at the end if
 * nothing better has come, so that it reaches no field.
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
  #isClosed = false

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

  /** Reads what was held back. `isWhole`: no text is missing, so a fallback may be the answer. */
  end(isWhole: boolean): void {
    this.#cursor.ended = true
    this.#read()
    const { root, isMended } = this.#reading ?? {}
    if (root?.kind === STRING && (!root.fits || isMended) && !this.#repairs.strict) {
      // The quote that began the text was never paired.
      this.#dropFalseStart()
      this.#read()
    }
    const { candidate, around } = this
    const { start, score } = this.#fallback
    const isOutdone = candidate?.isWeak && !candidate.fault && score > 2
    if (isWhole && score && !around.reasoning && (isOutdone || !candidate?.parser.root.fits)) {
      this.#repairs.dropFrom(start)
      this.#goBack(start)
      around.lead = LINE
      this.#open(false)
      this.#isClosed = true
      this.hasRunAway = false
      this.#read()
    }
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
      const { root, hasString } = this.#reading
      const candidate = this.candidate as Candidate
      candidate.isWeak ||= !root.fits || (!hasString && candidate.lead > LINE)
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
      this.#open(false)
    } else {
      around.blanks = 0
      // A leading `[` opens at once, so `[THINK]` is found only when that has proved false.
      const isFirst = around.lead === START && cursor.offset >= this.#reread && !around.reasoning
      let isTaken = (char === '<' || (char === '[' && !isFirst)) && around.tag(char)
      if (isTaken === false && !around.reasoning) {
        isTaken = char === '`' ? around.backticks() : this.#tryOpening(char, isFirst)
      }
      if (isTaken === undefined) return false
      if (isTaken) return true
      if (around.reasoning) cursor.at++
      else this.#prose(char)
    }
    return true
  }

  /** Opens a candidate at the cursor, if there is one and it is wanted. */
  #tryOpening(char: string, isFirst: boolean): boolean | undefined {
    const { around, candidate } = this
    const { lead, fence } = around
    const kinds = this.#kinds
    if (candidate && !candidate.isWeak) return char === ',' && this.#tryReopening(candidate)
    if (this.#isClosed || (candidate?.fault && around.unclosed)) return false
    // In another language's fence, only what starts a line can be data.
    const isCode = !!fence && !fence.startsWith('json')
    if (isCode && lead > LINE) return false

    const kind = char === '{' ? OBJECT : char === '[' ? ARRAY : char === '"' ? STRING : 0
    const wantsScalar = !(kinds & CONTAINER)
    if (!kind) {
      const isPlaced = (isFirst && !around.hasProse) || (wantsScalar && lead < PROSE)
      if (isPlaced && /[-\dtfn]/.test(char)) this.#offerFallback(0.5)
      return false
    }
    if (kind === STRING) {
      const isWanted = wantsScalar && kinds & STRING && this.#cursor.offset >= this.#reread
      if (candidate || !(isFirst || isWanted)) return false
    } else if (!isFirst) {
      const opener = judgeOpener(this.#cursor, around, kinds !== ANY && !!(kinds & kind))
      if (!opener) return
      if (kinds & kind && !isCode) this.#offerFallback(opener.score)
      // A value of the wrong kind is read too, so that no part of it passes for the answer.
      const isStray = kind === ARRAY && !(kinds & ARRAY) && lead >= PROSE
      const isSurer = opener.isSure || lead <= LINE || !candidate?.parser.root.fits
      if (!opener.isLive || isStray || !isSurer) return false
    }
    this.#open(isCode || (fence === '' && lead > LINE))
    return true
  }

  #tryReopening({ parser, fault }: Candidate): boolean | undefined {
    const { kind } = parser.root
    const isNext = this.around.lead === ROOT || this.around.lead === LINE
    const goesOn =
      isNext && !fault && !!(kind & CONTAINER) && rootGoesOn(this.#cursor, kind === ARRAY)
    if (goesOn) {
      if (parser.hasGuessed) fail(UNBALANCED, this.#cursor.offset)
      parser.reopen()
      this.#reading = parser
    }
    return goesOn
  }

  #offerFallback(score = 0): void {
    if (score > this.#fallback.score) this.#fallback = { start: this.#cursor.offset, score }
  }

  /** Reads a character of prose, which may say something of the root before it. */
  #prose(char: string): void {
    const { around, candidate } = this
    if (candidate && !candidate.fault) {
      const { root, hasGuessed, hasString } = candidate.parser
      const isSameLine = around.lead === ROOT
      if (!(root.kind & CONTAINER)) {
        // A scalar with prose after it began a sentence, unless nothing else will do.
        if (this.#kinds & CONTAINER || (isSameLine && root.kind !== STRING)) {
          this.#dropFalseStart()
          return
        }
      } else if (char === '}' || char === ']') {
        if (hasGuessed && !around.unclosed) fail(UNBALANCED, this.#cursor.offset)
      } else candidate.isWeak ||= root.kind === ARRAY && isSameLine && !hasString
    }
    around.prose(char)
  }

  #open(isWeak: boolean): void {
    const replaced = this.candidate
    this.#drop()
    if (replaced && replaced.start < this.#cursor.offset) {
      this.#repairs.add('surrounding-text', replaced.start)
    }
    const { lead } = this.around
    const parser = new Parser(this.#cursor, this.#tree, this.#repairs)
    parser.isWary = lead === START
    this.candidate = { parser, start: this.#cursor.offset, lead, isWeak }
    this.#reading = parser
  }

  #drop(): void {
    if (!this.candidate) return
    this.#tree.clear()
    this.#repairs.dropFrom(this.candidate.start)
    this.candidate = this.#reading = undefined
  }

  /** Reads the candidate's text again as prose, since the answer may begin inside it. */
  #dropFalseStart(): void {
    const { start } = this.candidate as Candidate
    this.#reread = Math.max(this.#cursor.offset, start + 1)
    this.#drop()
    this.#goBack(start)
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
    if (!this.candidate) this.#open(false)
    const candidate = this.candidate as Candidate
    const { root, hasContent, hasString } = candidate.parser
    const { text, at } = this.#cursor
    // `{\"a\": 1}` is left for the last resort.
    const isBare = !hasContent && candidate.lead === START && text[at] !== '\\'
    if (!this.#repairs.strict && (isBare || !(root.kind & CONTAINER))) this.#dropFalseStart()
    else {
      // The rest of the broken value is skipped, so that no part of it passes for the answer.
      const { top } = this.#tree
      candidate.fault = fault
      candidate.isWeak ||= !!top && (candidate.lead > LINE || !hasString || !root.fits)
      this.#reading = undefined
      this.around.resume(PROSE, top ? top.depth - +!(top.kind & CONTAINER) : 0)
    }
  }
}
