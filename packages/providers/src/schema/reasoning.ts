const NAMES = 'think|thought|reason|reflection|scratchpad|analysis'
/** The tags that the parser knows, at the end of a text. One in backticks is only mentioned. */
const TAG = new RegExp(
  String.raw`(?<!\x60)[<◁]\|?(/|end_of_|)(?:\w+:|begin_of_)?(${NAMES})(?:ing|s)?\b[^<>▷{}[\]\n]*(?<!/)[>▷]$`,
  'i',
)
const BRACKET_TAG = /(?<!`)\[(\/?)(THINK)]$/
/** gpt-oss reasons from `<|channel|>analysis<|message|>` to here. */
const CHANNEL_END = '<|end|>'

/** No tag is longer. */
const REMEMBERED = 128

/** Follows the tags around a model's reasoning, where nothing is the answer. */
export class Reasoning {
  /** The latest text, for whoever must look behind. */
  recent = ''
  /** The name in the tag that will end the open reasoning. */
  #name = ''

  get isOpen(): boolean {
    return !!this.#name
  }

  /**
   * Returns whether `char` ends a tag that begins or ends reasoning. A chat template may have
   * written the opening one. In a string, only a closing tag on a line of its own counts.
   */
  read(char: string, inString: boolean): boolean {
    if (this.recent.length > 2 * REMEMBERED) this.recent = this.recent.slice(-REMEMBERED)
    this.recent += char
    if (!'>▷]'.includes(char)) return false

    const { recent } = this
    if (!inString && !this.#name && recent.endsWith('analysis<|message|>')) this.#name = CHANNEL_END
    else if (this.#name === CHANNEL_END && recent.endsWith(CHANNEL_END)) this.#name = ''
    else {
      const tag = (char === ']' ? BRACKET_TAG : TAG).exec(recent)
      if (!tag) return false
      const [, closes, word = ''] = tag
      const name = word.toLowerCase()
      if (inString && !(closes && recent[tag.index - 1] === '\n')) return false
      if (!closes) this.#name ||= name
      else if (name === this.#name) this.#name = ''
    }
    return true
  }
}
