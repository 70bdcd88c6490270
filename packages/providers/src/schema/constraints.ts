import type { Dialect } from './dialect.ts'
import type { JsonSchema } from './json-schema.ts'

/** Keywords that tell a model nothing. */
const SILENT = /^(\$|definitions$|readOnly$|writeOnly$|deprecated$|id$)/

/** Formats whose name says all that their long patterns do. */
const WELL_KNOWN = /^(date|time|date-time|duration|email|hostname|ipv4|ipv6|uri|uuid)$/

function isNoise(keyword: string, value: unknown, schema: JsonSchema): boolean {
  if (keyword === 'pattern') return WELL_KNOWN.test(`${schema.format}`) && `${value}`.length > 60
  if (keyword === 'propertyNames') return JSON.stringify(value) === '{"type":"string"}'
  // zod gives every integer these bounds.
  const isBound = keyword === 'minimum' || keyword === 'maximum'
  return isBound ? Math.abs(Number(value)) === Number.MAX_SAFE_INTEGER : SILENT.test(keyword)
}

/** Adds a sentence to a schema's description. */
export function describe(schema: JsonSchema, sentence: string): JsonSchema {
  return { ...schema, description: [schema.description, sentence].filter(Boolean).join('\n') }
}

/** Keeps the keywords of `schema` that `dialect` takes, and puts the rest into its description. */
export function fitConstraints(schema: JsonSchema, dialect: Dialect): JsonSchema {
  const { accepts = () => true } = dialect
  const kept: JsonSchema = {}
  const lacking: string[] = []
  for (const [keyword, value] of Object.entries(schema)) {
    if (value === undefined || isNoise(keyword, value, schema)) continue
    if (/^(type|title|description)$/.test(keyword) || accepts(keyword, value)) kept[keyword] = value
    else if (keyword === 'const' && accepts('enum', [value])) kept.enum = [value]
    else lacking.push(`${keyword}: ${JSON.stringify(value)}`)
  }
  return lacking.length > 0 ? describe(kept, `(${lacking.join(', ')})`) : kept
}
