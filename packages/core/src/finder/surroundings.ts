import type { Cursor } from '../parser/cursor.ts'
import type { RepairLog } from '../parser/repair.ts'

// What stands before the cursor, from the strongest sign of an answer to the weakest.
/** Nothing, since the text, a fence or a wrapper tag began, or reasoning ended. */
export const START = 0
export const LINE = 1
/** A colon or an equals sign. */
export const COLON = 2
export const PROSE = 3
/** The root, on this line. */
export const ROOT = 4

const TAG = /^\|?(\/|end_of_|)(?:\w+:|begin_of_)?(\w*)[^<>▷{}[\]\n]*(.?)/is
const BRACKET_TAG = /^(\/?)([A-Z]*)(.?)/s
const REASONING = /^(think|thought|reason|reflection|scratchpad|analysis)(ing|s)?$/
const FENCE = /^(`*)([\w+#-]*)[ \t]*(.?)/s

/**
 * Follows the text outside the JSON: prose, fences, tags and reasoning. A method that may need to
 * look ahead returns whether it took the character, or `undefined` to wait for more text.
 */
export class Surroundings {
  lead = START
  /** The name in the tag that will end the open reasoning. */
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
  /** Between double quotes on one line, where brackets do not count. */
  isInString = false

  readonly #cursor: Cursor
  readonly #repairs: RepairLog
  readonly #onDraft: () => void
  #hasReasoned = false
  /** The present stretch is listed as a repair already. */
  #isListed = false
  /** The letters before the cursor. */
  #word = ''

  /** `onDraft` is called when all the text so far turns out to have been reasoning. */
  constructor(cursor: Cursor, repairs: RepairLog, onDraft: () => void) {
    this.#cursor = cursor
    this.#repairs = repairs
    this.#onDraft = onDraft
  }

  /** Inside another language's fence. */
  get isInCode(): boolean {
    return !!this.fence && !this.fence.startsWith('json')
  }

  /** Takes over from the parser, which left `unclosed` levels open if it failed. */
  resume(lead: number, unclosed = 0): void {
    this.lead = lead
    this.unclosed = unclosed
    this.blanks = 0
    this.#isListed = unclosed > 0
    this.isInString = false
    this.previous = this.#word = ''
  }

  space(char: string): void {
    const isOdd = !' \t\n\r'.includes(char) && !this.reasoning && !this.#isListed
    if (isOdd) this.#repairs.add('whitespace', this.#cursor.offset)
    if (char === '\n' || char === '\r') {
      this.lead = Math.min(this.lead, LINE)
      this.isInString = false
    }
    this.blanks++
    this.skip('')
  }

  /** Passes over a character. */
  skip(char: string): void {
    this.#word = /\w/.test(char) ? this.#word.slice(-8) + char : ''
    this.previous = char
    this.#cursor.at++
  }

  /** Reads a fence, `<tag>`, `<|token|>`, Kimi's `◁think▷` or Mistral's `[THINK]`. */
  marker(char: string): boolean | undefined {
    if (char === '`') return !this.reasoning && this.#backticks()
    if (char === '[' && this.#word === 'CDATA' && !this.reasoning) {
      this.skip(char)
      this.resume(START)
      return true
    }
    const isQuoted = this.previous === '`' || (this.isInString && this.unclosed > 0)
    return '<◁['.includes(char) && !isQuoted && this.#tag(char)
  }

  #tag(char: string): boolean | undefined {
    const cursor = this.#cursor
    const ahead = cursor.peek(char === '[' ? BRACKET_TAG : TAG)
    if (!ahead) return
    const [all, closes, word, next] = ahead
    const name = word.toLowerCase()
    if (char === '[' ? next !== ']' || name !== 'think' : !/[>▷]/.test(next)) return false
    const reasoning = all.endsWith('/>') ? undefined : REASONING.exec(name)?.[1]

    if (this.reasoning) {
      if ((closes ? reasoning : all) === this.reasoning) this.#endReasoning()
    } else if (name === 'message' && this.#word === 'analysis') {
      // gpt-oss reasons in `<|channel|>analysis<|message|>`.
      this.#beginReasoning('|end|>')
    } else if (!reasoning || (closes && this.#hasReasoned)) {
      this.#list()
      if (this.lead < PROSE || name === 'message') this.lead = START
    } else if (closes) {
      // The chat template wrote the opening tag.
      this.#onDraft()
      this.#repairs.dropFrom(0)
      this.#repairs.add('reasoning', 0)
      this.hasProse = false
      this.fence = undefined
      this.#endReasoning()
    } else this.#beginReasoning(reasoning)
    this.#word = ''
    cursor.at += all.length + 1
    return true
  }

  #beginReasoning(ending: string): void {
    this.#repairs.add('reasoning', this.#cursor.offset)
    this.reasoning = ending
    this.isInString = false
  }

  #endReasoning(): void {
    this.reasoning = ''
    this.#hasReasoned = true
    this.resume(START)
  }

  #backticks(): boolean | undefined {
    const ahead = this.#cursor.peek(FENCE, 0)
    if (!ahead) return
    const [, ticks, word, next] = ahead
    if (ticks.length < 3) return false
    const language = /[\n\r{["]/.test(next) ? word.toLowerCase() : ''
    const opens = language || this.fence === undefined
    this.fence = opens ? language : undefined
    this.#list()
    this.resume(opens ? START : LINE)
    this.#isListed = true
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
      this.lead = (this.lead === COLON ? /[:=`*]/ : /[:=]/).test(char) ? COLON : PROSE
    }
    if (char === '"' && this.previous !== '\\') this.isInString = !this.isInString
    else if (!this.isInString) {
      this.unclosed = Math.max(0, this.unclosed + +(char === '{' || char === '[') - +isCloser)
    }
    this.skip(char)
  }

  #list(): void {
    if (!this.#isListed) this.#repairs.add('surrounding-text', this.#cursor.offset)
    this.#isListed = true
  }
}
