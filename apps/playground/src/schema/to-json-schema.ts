import type { StandardJSONSchemaV1 } from '@standard-schema/spec'
import type { Schema } from 'fieldstream'
import type { z } from 'zod'

/** JSON can supply a coerced date or bigint, as a string. Anything else is left open. */
function unrepresentable({ zodSchema }: { zodSchema: z.core.$ZodType }): object {
  const { type, coerce } = zodSchema._zod.def as { type: string; coerce?: boolean }
  if (coerce && type === 'date') return { type: 'string', format: 'date-time' }
  return coerce && type === 'bigint' ? { type: 'string', pattern: '^\\d+$' } : {}
}

/** How each library is told to pass over what JSON Schema cannot say. */
const LENIENT: Record<string, Record<string, unknown>> = {
  zod: { unrepresentable },
  valibot: { errorMode: 'ignore' },
  arktype: { fallback: ({ base }: { base: object }) => base },
}

/** As much of a schema's input as JSON Schema can say. */
export function toJsonSchema(schema: Schema): z.core.JSONSchema.JSONSchema {
  const { vendor, jsonSchema }: Partial<StandardJSONSchemaV1.Props> = schema['~standard']
  const libraryOptions = LENIENT[vendor ?? ''] ?? {}
  return jsonSchema?.input({ target: 'draft-2020-12', libraryOptions }) ?? {}
}
