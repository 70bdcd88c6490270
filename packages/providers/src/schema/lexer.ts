/** What a character is part of. A `quote` opens a string, and a `gap` is a space or a comment. */
export type Role = 'mark' | 'gap' | 'word' | 'quote' | 'string'

const CLOSERS: Record<string, string> = { '"': '"', "'": "'", '“': '”"', '‘': "’'" }

/** Tells the parts of JSON apart, with the quotes and comments that the parser goes on to repair. */
export class Lexer {
  #state: 'between' | 'word' | 'string' | 'after-string' | 'slash' | 'line' | 'block' = 'between'
  /** The quotes that end the latest string. */
  #closers = ''
  /** The character before, unless it was escaped or began a comment. */
  #previous = ''

  /** `inValue`: a word straight after a string shows that its last quote was an inner one. */
  read(char: string, inValue: boolean): Role {
    const state = this.#state
    const previous = this.#previous
    this.#previous = char

    if (state === 'string') {
      if (previous === '\\') this.#previous = ''
      else if (this.#closers.includes(char)) this.#state = 'after-string'
      return 'string'
    }
    if (state === 'line' || state === 'block') {
      const isEnd = state === 'line' ? char === '\n' : previous + char === '*/'
      if (isEnd) this.#state = 'between'
      return 'gap'
    }
    if (state === 'slash' && /[/*]|# /.test(previous === '#' ? previous + char : char)) {
      this.#state = char === '*' ? 'block' : 'line'
      this.#previous = ''
      return 'gap'
    }
    if (/\s/.test(char)) {
      if (state !== 'after-string' || char === '\n') this.#state = 'between'
      return 'gap'
    }
    if ('{}[],:'.includes(char)) {
      this.#state = 'between'
      return 'mark'
    }
    if (state === 'word') return 'word'
    // The slashes of a bare URL follow a colon.
    if (char === '#' || (char === '/' && previous !== ':')) {
      this.#state = 'slash'
      return 'gap'
    }
    const closers = CLOSERS[char]
    if (state === 'after-string' && inValue && !(closers && /\s/.test(previous))) {
      if (!this.#closers.includes(char)) this.#state = 'string'
      return 'string'
    }
    this.#state = closers ? 'string' : 'word'
    this.#closers = closers ?? ''
    return closers ? 'quote' : 'word'
  }
}
