import type { StandardJSONSchemaV1 } from '@standard-schema/spec'
import { StreamError } from 'fieldstream'
import type { ObjectRequest } from '../provider.ts'

/** A JSON Schema. Only the keywords that give it structure are named. */
export interface JsonSchema {
  [keyword: string]: unknown
  $ref?: string
  type?: string | string[]
  description?: string
  enum?: unknown[]
  anyOf?: JsonSchema[]
  properties?: Record<string, JsonSchema>
  required?: string[]
  additionalProperties?: JsonSchema | boolean
  items?: JsonSchema | boolean
  prefixItems?: JsonSchema[]
}

/** The steps to a place in a schema. `'*'` is any item or member. */
export type SchemaPath = readonly (string | number)[]

/** The error for a part of a schema that a model cannot be asked for. */
export function inexpressible(path: SchemaPath, why: string): StreamError {
  const place = path.length > 0 ? `"${path.join('.')}"` : 'its root'
  return new StreamError('provider', `The schema cannot be sent, at ${place}: ${why}`, { path })
}

interface ZodComplaint {
  zodSchema: { _zod: { def: { type: string; coerce?: boolean } } }
  path: (string | number)[]
  message: string
}

/** zod's own error does not say where. It also refuses coerced dates, which JSON can supply. */
function unrepresentable({ zodSchema, path, message }: ZodComplaint): JsonSchema {
  const { type, coerce } = zodSchema._zod.def
  if (coerce && type === 'date') return { type: 'string', format: 'date-time' }
  if (coerce && type === 'bigint') return { type: 'string', pattern: '^-?\\d+$' }
  throw inexpressible(toValuePath(path), `${message}. Ask for a JSON type and transform it.`)
}

/** `properties.tags.items` becomes `tags.*`. */
function toValuePath(keywords: SchemaPath): SchemaPath {
  const [keyword, key, ...rest] = keywords
  if (keyword === undefined) return []
  if (keyword === 'items' || keyword === 'additionalProperties') {
    return ['*', ...toValuePath(keywords.slice(1))]
  }
  const named = key !== undefined && (keyword === 'properties' || keyword === 'prefixItems')
  return named ? [key, ...toValuePath(rest)] : toValuePath(rest)
}

/** The JSON Schema of what a model must write for `request`: its schema's input. */
export function toJsonSchema(request: Pick<ObjectRequest, 'schema' | 'jsonSchema'>): JsonSchema {
  const { $schema: _dialect, ...schema } = (request.jsonSchema ?? derive(request)) as JsonSchema
  return schema
}

function derive({ schema }: Pick<ObjectRequest, 'schema'>): object {
  const { jsonSchema, vendor }: Partial<StandardJSONSchemaV1.Props> = schema?.['~standard'] ?? {}
  if (!jsonSchema) {
    throw inexpressible(
      [],
      vendor
        ? `this ${vendor} schema does not offer Standard JSON Schema. Pass jsonSchema beside it.`
        : 'it is not a Standard Schema. Pass one from zod, valibot or arktype.',
    )
  }
  try {
    const libraryOptions = vendor === 'zod' ? { unrepresentable } : {}
    return jsonSchema.input({ target: 'draft-2020-12', libraryOptions })
  } catch (error) {
    throw error instanceof StreamError ? error : inexpressible([], `${error}`)
  }
}
