import type { Cursor } from './cursor.ts'
import type { RepairLog } from './repair.ts'

// What stands before the cursor, from the strongest sign of an answer to the weakest.
/** Nothing, since the text, a fence or a wrapper tag began, or reasoning ended. */
export const START = 0
export const LINE = 1
export const COLON = 2
export const PROSE = 3
/** The root, on this line. */
export const ROOT = 4

const TAG = /^\|?(\/|end_of_|)(?:\w+:|begin_of_)?(\w*)[^<>{}[\]\n]*(.?)/is
const BRACKET_TAG = /^(\/?)([A-Z]*)(.?)/s
const REASONING = /^(think(ing)?|thoughts?|reason(ing)?|reflection|scratchpad|analysis)$/
const FENCE = /^(`*)([\w+#-]*)[ \t]*(.?)/s

/**
 * Follows the text outside the JSON: prose, fences, tags and reasoning. A method that may need to
 * look ahead returns whether it took the character, or `undefined` to wait for more text.
 */
export class Surroundings {
  lead = START
  /** The name of the reasoning tag that is open. */
  reasoning = ''
  /** The language of the open fence, which is `''` if it names none. */
  fence: string | undefined
  /** There is more than whitespace, fences, tags and reasoning. */
  hasProse = false
  /** The length of the present run of whitespace. */
  blanks = 0
  /** The character before the cursor, where it is prose. */
  previous = ''
  /** How many brackets are open in the text that is being skipped. */
  unclosed = 0
  /** The present stretch is listed as a repair already. */
  isListed = false

  readonly #cursor: Cursor
  readonly #repairs: RepairLog
  readonly #onDraft: () => void
  #hasReasoned = false
  /** Set while broken JSON is skipped, where brackets inside strings must not count. */
  #isInString: boolean | undefined

  /** `onDraft` is called when all the text so far turns out to have been reasoning. */
  constructor(cursor: Cursor, repairs: RepairLog, onDraft: () => void) {
    this.#cursor = cursor
    this.#repairs = repairs
    this.#onDraft = onDraft
  }

  /** Takes over from the parser, which left `unclosed` levels open if it failed. */
  resume(lead: number, unclosed = 0): void {
    this.lead = lead
    this.unclosed = unclosed
    this.blanks = 0
    this.isListed = unclosed > 0
    this.#isInString = unclosed ? false : undefined
    this.previous = ''
  }

  space(char: string): void {
    const isOdd = !' \t\n\r'.includes(char)
    if (isOdd && !this.reasoning && !this.isListed)
      this.#repairs.add('whitespace', this.#cursor.offset)
    if (char === '\n' || char === '\r') this.lead = Math.min(this.lead, LINE)
    this.previous = ''
    this.blanks++
    this.#cursor.at++
  }

  /** Reads `<tag>`, `<|token|>` or Mistral's `[THINK]`. */
  tag(char: string): boolean | undefined {
    const cursor = this.#cursor
    const ahead = cursor.peek(char === '<' ? TAG : BRACKET_TAG)
    if (!ahead) return
    const [all, closes, word, next] = ahead
    const name = word.toLowerCase()
    if (char === '<' ? next !== '>' : next !== ']' || name !== 'think') return false

    if (this.reasoning) {
      if (closes && name === this.reasoning) this.#endReasoning()
    } else if (!REASONING.test(name) || (closes && this.#hasReasoned)) {
      this.#list()
      if (this.lead < PROSE) this.lead = START
    } else if (closes) {
      // The chat template wrote the opening tag.
      this.#onDraft()
      this.#repairs.dropFrom(0)
      this.#repairs.add('reasoning', 0)
      this.hasProse = false
      this.fence = undefined
      this.#endReasoning()
    } else {
      this.#repairs.add('reasoning', cursor.offset)
      this.reasoning = name
    }
    cursor.at += all.length + 1
    return true
  }

  #endReasoning(): void {
    this.reasoning = ''
    this.#hasReasoned = true
    this.resume(START)
  }

  /** Reads a code fence. */
  backticks(): boolean | undefined {
    const ahead = this.#cursor.peek(FENCE, 0)
    if (!ahead) return
    const [, ticks, word, next] = ahead
    if (ticks.length < 3) return false
    const language = /[\n\r{["]/.test(next) ? word.toLowerCase() : ''
    const opens = language || this.fence === undefined
    this.fence = opens ? language : undefined
    this.#list()
    this.resume(opens ? START : LINE)
    this.isListed = true
    this.#cursor.at += ticks.length + language.length
    return true
  }

  prose(char: string): void {
    const isCloser = char === '}' || char === ']'
    if (isCloser && this.lead === ROOT) this.#repairs.add('closer', this.#cursor.offset)
    else {
      this.#list()
      this.hasProse = true
      // Markdown may stand between a colon and what it introduces.
      this.lead = char === ':' || (this.lead === COLON && /[`*]/.test(char)) ? COLON : PROSE
    }
    if (char === '"' && this.previous !== '\\' && this.#isInString !== undefined) {
      this.#isInString = !this.#isInString
    } else if (!this.#isInString) {
      this.unclosed = Math.max(0, this.unclosed + +(char === '{' || char === '[') - +isCloser)
    }
    this.previous = char
    this.#cursor.at++
  }

  #list(): void {
    if (!this.isListed) this.#repairs.add('surrounding-text', this.#cursor.offset)
    this.isListed = true
  }
}
