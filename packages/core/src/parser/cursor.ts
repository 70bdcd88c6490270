/** How far ahead a repair may look. It bounds both the delay and the text that is read twice. */
export const LOOKAHEAD = 256

/** Any space, JSON's or not. */
export const SPACE = /[\s\u200b-\u200d\u2060]/

/** The reading position. It holds the newest chunk, and any text before it that awaits a verdict. */
export class Cursor {
  text = ''
  at = 0
  /** The offset of `text` in the whole. */
  base = 0
  /** No more text will come. */
  ended = false

  get offset(): number {
    return this.base + this.at
  }

  push(chunk: string): void {
    this.text = this.at < this.text.length ? this.text.slice(this.at) + chunk : chunk
    this.base += this.at
    this.at = 0
  }

  /** Whether `phrase` begins at the current character, or `undefined` until enough has arrived. */
  startsWith(phrase: string): boolean | undefined {
    const arrived = this.text.slice(this.at, this.at + phrase.length)
    if (arrived === phrase || this.ended || !phrase.startsWith(arrived)) return arrived === phrase
  }

  /**
   * Matches what follows the current character, or gives `undefined` until enough has arrived.
   * The pattern must match any text, greedily, and end in `(.?)`. That group is empty only when
   * the match ran out of text, so no verdict depends on where the chunks were cut.
   */
  peek(pattern: RegExp, skip = 1): Lookahead | undefined {
    const window = this.text.slice(this.at + skip, this.at + skip + LOOKAHEAD)
    const match = pattern.exec(window) as string[]
    if (match.at(-1) || this.ended || window.length === LOOKAHEAD) return match as Lookahead
  }
}

/** A match and its groups, each of which always takes part. */
export type Lookahead = [string, string, string, string, string, string]

/** Whether a match stopped at the end of the text, and not at a character or at the bound. */
export function reachesEnd(match: Lookahead): boolean {
  return !match.at(-1) && match[0].length < LOOKAHEAD
}
