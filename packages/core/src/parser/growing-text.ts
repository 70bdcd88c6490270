const BLOCK = 8192

/**
 * Text that grows a token at a time. Engines keep `a + b` as a tree that costs many times the
 * text's own size, and copy all of it when any part is read. Sealing the text in flat blocks
 * bounds the first cost, and lets `since` read the end without paying the second.
 */
export class GrowingText {
  length = 0
  #blocks: string[] = []
  #head = ''
  #tail = ''

  get value(): string {
    return this.#head + this.#tail
  }

  append(piece: string): void {
    this.length += piece.length
    this.#tail += piece
    if (this.#tail.length > BLOCK) {
      this.#blocks.push(flatten(this.#tail))
      this.#head += this.#tail
      this.#tail = ''
    }
  }

  /** The text from `offset` on. */
  since(offset: number): string {
    const wanted = this.length - offset
    let text = this.#tail
    for (let i = this.#blocks.length; text.length < wanted; ) text = this.#blocks[--i] + text
    return text.slice(text.length - wanted)
  }

  /** Empties the buffer and returns what it held. */
  take(): string {
    const text = this.#head + flatten(this.#tail)
    if (this.#head) this.#blocks = []
    this.#head = this.#tail = ''
    this.length = 0
    return text
  }
}

/** Reading a string makes the engine flatten it in place. A short one is not worth the call. */
function flatten(text: string): string {
  if (text.length > 64) text.trimStart()
  return text
}
