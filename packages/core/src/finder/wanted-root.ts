import { memberOf } from '../json/container.ts'
import { ANY, ARRAY, CONTAINER, kindOf, OBJECT } from '../json/kind.ts'
import type { Reading } from '../parser/reader.ts'
import type { Shape } from '../schema/shape.ts'
import { validate } from '../schema/validate.ts'

/** What the schema asks of the root, which tells the answer from other JSON in the text. */
export class WantedRoot {
  /** The kinds that the schema names. */
  readonly kinds: number
  readonly #reading: Reading
  readonly #shape: Shape | undefined

  constructor(reading: Reading) {
    this.#reading = reading
    this.#shape = reading.tree.shape
    this.kinds = this.#shape?.kinds ?? ANY
  }

  /** Whether a root of this kind will do. Under `coerce`, either container may hold the other. */
  accepts(kind: number): boolean {
    const isConvertible = this.#reading.coerces && kind & CONTAINER && this.kinds & CONTAINER
    return !!(this.kinds & kind || isConvertible)
  }

  /** Objects at the top can only be the items of a list. */
  get isListOfObjects(): boolean {
    return (
      (this.kinds & CONTAINER) === ARRAY && !!((this.#shape?.member(0, [])?.kinds ?? ANY) & OBJECT)
    )
  }

  /** Under `coerce`, a bare word may be the answer. */
  get takesWord(): boolean {
    const isWord = this.#shape?.branches.some((each) => each.enum || each.kinds === kindOf(true))
    return !!(this.#reading.coerces && isWord)
  }

  /** Whether `value` is an object with none of the members that the schema declares. */
  isStranger(value: unknown): boolean {
    const branches = kindOf(value) === OBJECT ? this.#shape?.narrow(value) : undefined
    const isForeign = branches?.every(({ properties = {} }) => {
      const keys = Object.keys(properties)
      return keys.length > 0 && keys.every((key) => memberOf(value, key) === undefined)
    })
    return !!(isForeign && branches?.length)
  }

  /** Whether the schema refuses `value`. Of one that is asynchronous, only the shape is asked. */
  refuses(value: unknown): boolean {
    const { schema } = this.#reading.tree
    if (!schema) return false
    const verdict = validate(schema, value, [])
    if (!(verdict instanceof Promise)) return !!verdict.issues
    const isMissing = (key: string): boolean => memberOf(value, key) === undefined
    return !!this.#shape?.narrow(value).every(({ required }) => required?.some(isMissing))
  }
}
