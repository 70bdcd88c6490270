import type { JsonSchema } from './json-schema.ts'

/** The one member of the object that stands in for a root of another kind. */
export const WRAPPER_KEY = 'value'

/** A schema as a vendor is given it. */
export interface SentSchema {
  readonly schema: JsonSchema
  /** The root is the `WRAPPER_KEY` member of an object. */
  readonly wrapped: boolean
  /** Some optional member has become a required one that may be `null`. */
  readonly nullForAbsent: boolean
  /** The vendor may write an enum's option in another case. */
  readonly changesEnumCase?: boolean
}

/** The schema of an object that holds only `root`. */
export function wrapSchema(root: JsonSchema): JsonSchema {
  return {
    type: 'object',
    properties: { [WRAPPER_KEY]: root },
    required: [WRAPPER_KEY],
    additionalProperties: false,
  }
}

/** Returns the function that turns a value into what the model is asked to write for it. */
export function wrapperOf({ wrapped }: SentSchema): (value: unknown) => unknown {
  return (value) => (wrapped ? { [WRAPPER_KEY]: value } : value)
}
