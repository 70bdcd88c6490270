import type { JsonSchema } from './json-schema.ts'
import { allows, branches, hasType } from './plain-form.ts'

const memberOf = ({ properties }: JsonSchema, key: string): JsonSchema | undefined =>
  properties && Object.hasOwn(properties, key) ? properties[key] : undefined

/** An open object or list in a reply, and the branches of the schema that it may still fit. */
export class Place {
  readonly #root: JsonSchema
  readonly #keys = new Set<string>()
  #candidates: JsonSchema[]

  constructor(root: JsonSchema, schemas: JsonSchema[], type: 'object' | 'array') {
    this.#root = root
    this.#candidates = schemas
      .flatMap((schema) => branches(root, schema))
      .filter((branch) => hasType(branch, type))
  }

  /** Whether a member's value could still rule a branch out. */
  get isAmbiguous(): boolean {
    return this.#candidates.length > 1
  }

  /** The schemas of a member or an item. */
  schemasAt(key: string | number): JsonSchema[] {
    return this.#candidates.flatMap((branch) => {
      const schema =
        typeof key === 'number'
          ? (branch.prefixItems?.[key] ?? branch.items)
          : memberOf(branch, key)
      return typeof schema === 'object' ? [schema] : []
    })
  }

  sawKey(key: string): void {
    this.#keys.add(key)
    this.#narrow((branch) => !!memberOf(branch, key))
  }

  sawValue(key: string, value: unknown): void {
    this.#narrow((branch) => allows(this.#root, memberOf(branch, key) ?? {}, value))
  }

  /** Under a strict schema every member is written, so a branch with more is ruled out. */
  sawEnd(): void {
    this.#narrow(({ properties = {} }) => Object.keys(properties).every((k) => this.#keys.has(k)))
  }

  /** What a `null` at `key` stands for. It is `'unsure'` while the branches disagree. */
  nullAt(key: string): 'absent' | 'null' | 'unsure' {
    let absent = false
    let literal = false
    for (const branch of this.#candidates) {
      const member = memberOf(branch, key)
      if (member && allows(this.#root, member, null)) literal = true
      else if (member && !branch.required?.includes(key)) absent = true
    }
    return absent ? (literal ? 'unsure' : 'absent') : 'null'
  }

  /** A reply that fits no branch is left for validation to report. */
  #narrow(fits: (branch: JsonSchema) => boolean): void {
    const fitting = this.isAmbiguous ? this.#candidates.filter(fits) : []
    if (fitting.length > 0) this.#candidates = fitting
  }
}
