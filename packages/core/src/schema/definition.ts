/** A schema at any depth: JSON Schema, or zod 4. */
export type Subschema = Definition | { _zod: unknown }

/** One level of a schema, in the JSON Schema keywords that guide a stream. */
export interface Definition {
  type?: string | string[]
  enum?: unknown[] | undefined
  const?: unknown
  format?: string | undefined
  /** Each read may call the user's function. */
  readonly default?: unknown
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
  /** zod's alone: the member that decides a union. */
  tag?: string | undefined
  /** zod's alone: a fallback stands in for whatever fails. */
  catches?: boolean
}
