import type { StandardJSONSchemaV1 } from '@standard-schema/spec'
import { type Container, memberOf, setMember } from '../json/container.ts'
import { ANY, ARRAY, kindNamed, kindOf, OBJECT, STRING } from '../json/kind.ts'
import type { Key } from '../json/path.ts'
import type { Schema } from '../stream/stream.ts'
import { type ZodSchema, zodDefinition } from './zod.ts'

/** A schema at any depth: JSON Schema, or zod 4. */
export type Subschema = Definition | ZodSchema

/** The JSON Schema keywords that guide a stream. */
export interface Definition {
  type?: string | string[]
  enum?: unknown[]
  const?: unknown
  format?: string | undefined
  default?: unknown
  properties?: Record<string, Subschema> | undefined
  required?: string[] | undefined
  additionalProperties?: Subschema | undefined
  prefixItems?: Subschema[] | undefined
  items?: Subschema | undefined
  minItems?: number | undefined
  anyOf?: Subschema[]
  oneOf?: Subschema[]
  allOf?: Subschema[]
  $ref?: string
}

/** One alternative of a shape, with unions, wrappers and references opened up. */
export interface Branch extends Definition {
  kinds: number
}

const shapes = new WeakMap<object, Shape | undefined>()

/** What a schema says of one place in the JSON. Children are worked out as they are reached. */
export class Shape {
  readonly branches: Branch[]
  /** The schema, and all that it wraps or joins. */
  readonly layers = new Set<Subschema>()
  kinds = 0
  /** No string here is free text, so half of one would mislead. */
  isWhole = true
  default: unknown
  /** The zod schemas of which a value must pass one. Empty for JSON Schema. */
  readonly validators: Schema[]
  readonly #document: unknown
  #blank: [unknown] | undefined

  constructor(alternatives: Subschema[], document: unknown) {
    this.#document = document
    this.validators = alternatives.filter((schema) => '_zod' in schema) as never
    this.branches = alternatives.flatMap((schema) => this.#open(schema))
    for (const { kinds, enum: options, format } of this.branches) {
      this.kinds |= kinds
      if (kinds & STRING && !options && !format) this.isWhole = false
    }
  }

  #open(schema: Subschema): Branch[] {
    if (this.layers.has(schema)) return []
    this.layers.add(schema)
    const definition =
      '_zod' in Object(schema) ? zodDefinition(schema as ZodSchema) : (schema as Definition)
    const { type, $ref, allOf } = definition
    if (this.default === undefined) this.default = definition.default
    const parts = $ref
      ? [$ref.split('/').slice(1).reduce(memberOf, this.#document) ?? {}]
      : !type && (definition.anyOf ?? definition.oneOf ?? allOf)
    if (parts) {
      const opened = parts.map((part) => this.#open(part as Subschema))
      return parts === allOf ? opened.reduce(intersect, [{ kinds: ANY }]) : opened.flat()
    }
    const options = definition.const === undefined ? definition.enum : [definition.const]
    const each = options?.map(kindOf) ?? [type ?? ''].flat().map(kindNamed)
    // `undefined` in a union adds no kind; any other type that JSON lacks could be anything.
    const kinds = each.reduce((all, kind) => all | kind, 0) || (type === 'undefined' ? 0 : ANY)
    return [{ ...definition, enum: options, kinds } as Branch]
  }

  /** The branches that a container can still be, given the tags among its members so far. */
  narrow(container: unknown): Branch[] {
    const { branches } = this
    if (branches.length < 2) return branches
    const kind = container ? kindOf(container) : OBJECT | ARRAY
    let fitting = branches.filter(({ kinds }) => kinds & kind)
    for (const { properties } of fitting) {
      for (const key in properties) {
        if (!fitting[1]) return fitting
        const value = memberOf(container, key)
        if (value === undefined) continue
        const tagged = fitting.filter((branch) => {
          const schema = memberOf(branch.properties, key) as Subschema | undefined
          return !schema || this.#shapeOf(schema).admits(value)
        })
        // A member that no branch admits is at fault itself.
        if (tagged[0]) fitting = tagged
      }
    }
    return fitting
  }

  /** Whether `value` is an object that could still be of several branches. */
  isAmbiguous(value: unknown): boolean {
    return !!this.branches[1] && kindOf(value) === OBJECT && !!this.narrow(value)[1]
  }

  /** Whether a value is of the right kind and, for an enum or a literal, among its options. */
  admits(value: unknown): boolean {
    const kind = kindOf(value)
    return this.branches.some(
      (branch) => branch.kinds & kind && (kind < STRING || (branch.enum?.includes(value) ?? true)),
    )
  }

  /** The shape of a member or item of `container`, or `undefined` if it can be anything. */
  member(key: Key, container: unknown): Shape | undefined {
    const branches = this.narrow(container)
    if (branches.length === 1) {
      const schema = subschemaAt(branches[0] as Branch, key)
      return schema && this.#shapeOf(schema)
    }
    if (this.kinds === ANY && branches.some(({ kinds }) => kinds === ANY)) return
    const schemas = [...new Set(branches.flatMap((branch) => subschemaAt(branch, key) ?? []))]
    return schemas[1] ? new Shape(schemas, this.#document) : schemas[0] && this.#shapeOf(schemas[0])
  }

  /** Whether `container` is invalid without this member or item. */
  requires(key: Key, container: unknown): boolean {
    return this.narrow(container).every(
      ({ required, minItems = 0 }) => required?.includes(`${key}`) || +key < minItems,
    )
  }

  /** Whether an object has none of the schema's keys, though the schema requires some. */
  disowns(value: unknown): boolean {
    const isStrangerTo = ({ required, properties = {} }: Branch): boolean =>
      !!required?.[0] && Object.keys(properties).every((key) => memberOf(value, key) === undefined)
    return kindOf(value) === OBJECT && this.narrow(value).every(isStrangerTo)
  }

  /** An empty value: `''`, `[]`, or an object of its members' placeholders. */
  get blank(): unknown {
    if (!this.#blank) {
      // Set first, so that a schema that holds itself ends.
      this.#blank = [undefined]
      const [only, other] = this.branches.filter(({ kinds }) => kinds & ~kindOf(null))
      const kinds = this.kinds & ~kindOf(null)
      const members: Container = {}
      for (const key in other ? {} : only?.properties) {
        const value = this.member(key, members)?.placeholder(this.requires(key, members))
        if (value !== undefined) setMember(members, key, value)
      }
      const isText =
        kinds === STRING && this.branches.some((branch) => branch.kinds & STRING && !branch.enum)
      this.#blank = [kinds === OBJECT ? members : kinds === ARRAY ? [] : isText ? '' : undefined]
    }
    return this.#blank[0]
  }

  /** What stands here until the value begins. An object that may never come has none. */
  placeholder(isRequired: boolean): unknown {
    const given = this.default
    if (given !== undefined) {
      return kindOf(given) === OBJECT ? { ...(this.blank as object), ...given } : given
    }
    return this.kinds & OBJECT && !(isRequired && this.kinds === OBJECT) ? undefined : this.blank
  }

  #shapeOf(schema: Subschema): Shape {
    const known = shapes.get(schema)
    if (known) return known
    const shape = new Shape([schema], this.#document)
    shapes.set(schema, shape)
    return shape
  }
}

/** Each branch on the left joined with each on the right. A side that was opened before is empty. */
function intersect(left: Branch[], right: Branch[]): Branch[] {
  if (!right[0]) return left
  return left.flatMap((a) =>
    right.map((b) => ({
      ...a,
      ...b,
      kinds: a.kinds & b.kinds,
      properties: { ...a.properties, ...b.properties },
      required: [...(a.required ?? []), ...(b.required ?? [])],
    })),
  )
}

function subschemaAt(branch: Branch, key: Key): Subschema | undefined {
  const schema =
    branch.kinds & ARRAY && typeof key === 'number'
      ? (branch.prefixItems?.[key] ?? branch.items)
      : (memberOf(branch.properties, key) ?? branch.additionalProperties)
  // JSON Schema allows `true` and `false` here, and neither has a shape.
  return typeof schema === 'object' ? (schema as Subschema) : undefined
}

/** The shape of a whole schema, where it is zod 4 or offers Standard JSON Schema. */
export function shapeOf(schema: Schema): Shape | undefined {
  if (!shapes.has(schema)) {
    let document: unknown = schema
    try {
      if (!('_zod' in schema)) {
        document = (schema as unknown as StandardJSONSchemaV1)['~standard'].jsonSchema.input({
          target: 'draft-2020-12',
          // valibot's and arktype's ways to say: leave out what JSON Schema cannot express.
          libraryOptions: { errorMode: 'ignore', fallback: ({ base }: { base: unknown }) => base },
        })
      }
    } catch {
      // Such a schema guides nothing, and still validates the whole.
      return
    }
    shapes.set(schema, new Shape([document as Subschema], document))
  }
  return shapes.get(schema)
}
