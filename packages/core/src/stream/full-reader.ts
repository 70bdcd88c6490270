import { Coercer } from '../coerce/coercer.ts'
import { Budget } from '../errors/budget.ts'
import type { StreamError } from '../errors/stream-error.ts'
import { MendingReader } from '../finder/mending-reader.ts'
import { GrowingText } from '../json/growing-text.ts'
import { isWholeText } from '../parser/ending.ts'
import type { Ending, Reading } from '../parser/reader.ts'
import { RepairLog } from '../parser/repair.ts'
import { after, type Eventually, validate } from '../schema/validate.ts'
import { Tree } from '../tree/tree.ts'

/** The full import's reader: it finds the answer, mends it and, where asked, coerces it. */
export class FullReader extends MendingReader {
  readonly #reading: Reading
  readonly #coercer: Coercer | undefined

  constructor(reading: Reading) {
    const coercer = reading.coerces && reading.tree.shape ? new Coercer(reading) : undefined
    super({ ...reading, builder: coercer ?? reading.builder })
    this.#reading = reading
    this.#coercer = coercer
  }

  override end(reason: StreamError | undefined): Ending {
    const ending = super.end(reason)
    // More items might have followed the one that has closed.
    const isCutShort = !ending.error && !isWholeText(reason) && this.#coercer?.isLoneItem
    return isCutShort ? { hasAnswer: false, error: reason } : ending
  }

  flush(): void {
    this.#coercer?.flush()
  }

  /** Reads the text again with `coerce`, to say whether that would have mended it. */
  advise(): Eventually<string> {
    const { schema, shape } = this.#reading.tree
    if (!schema || !shape || this.#coercer) return ''
    const budget = new Budget(this.#reading.budget)
    const tree = new Tree(budget, schema)
    const text = new GrowingText()
    const repairs = new RepairLog(budget, this.#reading.repairs.strict)
    const again = new FullReader({ text, builder: tree, tree, repairs, budget, coerces: true })
    try {
      text.append(this.#reading.text.value)
      again.write(text.value)
      if (!again.end(undefined).hasAnswer || !repairs.coercions.length) return ''
    } catch {
      // It passed a limit, so it would not have.
      return ''
    }
    return after(validate(schema, tree.rootSlot?.raw, []), ({ issues }) =>
      issues ? '' : 'With `coerce: true` it would have been read.',
    )
  }
}
