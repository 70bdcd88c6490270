import type { Dialect } from './dialect.ts'
import type { JsonSchema } from './json-schema.ts'

/** Keywords that tell a model nothing. */
const SILENT = /^(\$|definitions$|readOnly$|writeOnly$|deprecated$|id$)/

/** Keywords that rule no value out. */
const ANNOTATION = /^(title|description|default|examples)$/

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

/** The keywords of `schema` that say something about its values, and those that only describe it. */
export function splitAnnotations(schema: JsonSchema): [rules: JsonSchema, annotations: JsonSchema] {
  const entries = Object.entries(schema).filter(([keyword]) => !SILENT.test(keyword))
  return [
    Object.fromEntries(entries.filter(([keyword]) => !ANNOTATION.test(keyword))),
    Object.fromEntries(entries.filter(([keyword]) => ANNOTATION.test(keyword))),
  ]
}

/**
 * Keeps the keywords of `schema` that `dialect` takes, and puts the rest into its description.
 * `note` hears of each that is not enforced as it was written.
 */
export function fitConstraints(
  schema: JsonSchema,
  dialect: Dialect,
  note: (message: string) => void,
): JsonSchema {
  const { name, accepts = () => true, ignores, respell = (pattern) => pattern } = dialect
  const kept: JsonSchema = {}
  const lacking: string[] = []
  for (const [keyword, value] of Object.entries(schema)) {
    if (value === undefined || isNoise(keyword, value, schema)) continue
    const rule = `${keyword}: ${JSON.stringify(value)}`
    const sent = keyword === 'pattern' ? respell(`${value}`) : value
    const isTaken = sent !== undefined && accepts(keyword, value)
    if (isTaken || /^(type|title|description)$/.test(keyword)) {
      kept[keyword] = sent
      if (sent !== value)
        note(`${rule} is sent as ${JSON.stringify(sent)}, which ${name} can read.`)
      if (ignores?.(keyword, schema)) note(`${name} ignores ${rule}. It is left to validation.`)
    } else if (keyword === 'const' && accepts('enum', [value])) {
      kept.enum = [value]
      note(`${rule} is sent as an enum of one.`)
    } else {
      lacking.push(rule)
      const check = ANNOTATION.test(keyword) ? '' : ', and is left to validation'
      note(`${name} does not take ${rule}. It goes into the description${check}.`)
    }
  }
  return lacking.length > 0 ? describe(kept, `(${lacking.join(', ')})`) : kept
}
