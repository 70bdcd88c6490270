/** The string formats that both OpenAI and Anthropic enforce. */
export const COMMON_FORMATS = /^(date|time|date-time|duration|email|hostname|ipv4|ipv6|uuid)$/

/** What one vendor accepts of JSON Schema. */
export interface Dialect {
  /** For error messages. */
  readonly name: string
  /** The constraints that it takes. The rest go into descriptions. By default it takes all. */
  readonly accepts?: (keyword: string, value: unknown) => boolean
  /** It needs every value's type and every object's members: no records, tuples or `any`. */
  readonly closed?: boolean
  /** The root must be an object. */
  readonly objectRoot?: boolean
  /** Every member must be required. */
  readonly allRequired?: boolean
  /** A schema may not contain itself, or may only through a member that is not required. */
  readonly recursion?: 'never' | 'optional'
  /** Members are also listed in `propertyOrdering`. */
  readonly ordered?: boolean
  /** What to do about a schema that it cannot take. */
  readonly advice?: string
}
