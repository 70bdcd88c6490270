import type { StreamError } from '../errors/stream-error.ts'
import { GrowingText } from '../json/growing-text.ts'
import type { Ending, Reader, Reading } from '../parser/reader.ts'
import { chooseError } from './ending.ts'
import { failureOf } from './failure.ts'
import { Finder } from './finder.ts'
import { lastResort } from './last-resort.ts'

/** Reads whatever a model writes: it finds the answer amid other text, and mends it. */
export class MendingReader implements Reader {
  readonly #reading: Reading
  #finder: Finder

  constructor(reading: Reading) {
    this.#reading = reading
    this.#finder = new Finder(reading.text, reading.tree, reading.repairs)
  }

  get hasJson(): boolean {
    const { candidate } = this.#finder
    return !!candidate?.parser.root.fits && !candidate.isWeak
  }

  get hasRunAway(): boolean {
    return this.#finder.hasRunAway
  }

  write(chunk: string): void {
    this.#finder.write(chunk)
  }

  end(reason: StreamError | undefined): Ending {
    // A relay's server has read the whole text before it found it invalid.
    const isWhole = !reason || reason.code === 'validation'
    const failure = this.#readToEnd(isWhole)
    const error = chooseError(this.#finder, failure, reason)
    return { hasAnswer: !failure && (!error || isWhole), error }
  }

  #readToEnd(isWhole: boolean): StreamError | undefined {
    const { text, tree, repairs } = this.#reading
    this.#finder.end(isWhole)
    const { fault, start = 0 } = this.#finder.candidate ?? {}
    const mayMend = fault && !fault.isCutOff && isWhole && !repairs.strict
    const repaired = mayMend && lastResort(text.since(start))
    if (repaired) {
      repairs.dropFrom(start)
      repairs.add('jsonrepair', fault.offset)
      tree.clear()
      const repairedText = new GrowingText()
      repairedText.append(repaired)
      this.#finder = new Finder(repairedText, tree, repairs.unlisted())
      this.#finder.write(repaired)
      this.#finder.end(true)
    }
    return failureOf(this.#finder, text.value, tree.path)
  }
}
