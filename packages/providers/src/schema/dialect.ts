import type { JsonSchema } from './json-schema.ts'
import type { Tally } from './tally.ts'

/** The string formats that both OpenAI and Anthropic enforce. */
export const COMMON_FORMATS = /^(date|time|date-time|duration|email|hostname|ipv4|ipv6|uuid)$/

/** What one vendor accepts of JSON Schema. */
export interface Dialect {
  /** For error messages. */
  readonly name: string
  /** The constraints that it takes. The rest go into descriptions. By default it takes all. */
  readonly accepts?: (keyword: string, value: unknown) => boolean
  /** The constraints that it takes and does not enforce. */
  readonly ignores?: (keyword: string, schema: JsonSchema) => boolean
  /** A pattern in the syntax that it reads, or nothing if that cannot say the same. */
  readonly respell?: (pattern: string) => string | undefined
  /** It needs every value's type and every object's members: no records, tuples or `any`. */
  readonly closed?: boolean
  /** The root must be an object. */
  readonly objectRoot?: boolean
  /** Every member must be required. */
  readonly allRequired?: boolean
  /** A schema may not contain itself, or may only through a member that is not required. */
  readonly recursion?: 'never' | 'optional'
  /** A `$ref` must lead into `$defs`, and never to `#`. */
  readonly namedRoot?: boolean
  /** A description may stand beside a `$ref`. */
  readonly describedRefs?: boolean
  /** A tuple may have no items after its listed ones. */
  readonly fixedTuples?: boolean
  /** The most that a schema may hold of each thing. */
  readonly caps?: Partial<Tally>
  /** Members are also listed in `propertyOrdering`. */
  readonly ordered?: boolean
  /** What to do about a schema that it cannot take. */
  readonly advice?: string
}
