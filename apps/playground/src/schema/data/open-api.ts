import { camelCase } from './definitions.ts'

const HOLDING_ONE = ['items', 'additionalProperties']
const HOLDING_MANY = [
  'properties',
  '$defs',
  'definitions',
  'anyOf',
  'oneOf',
  'allOf',
  'prefixItems',
]
/** Gemini's API writes these 64-bit numbers as strings. */
const COUNT = /^(min|max)(Items|Length|Properties)$/

const isObject = (value: unknown): value is object =>
  value instanceof Object && !Array.isArray(value)

function convertEach(held: unknown): unknown {
  if (Array.isArray(held)) return held.map(fromOpenApi)
  if (!isObject(held)) return held
  return Object.fromEntries(Object.entries(held).map(([key, each]) => [key, fromOpenApi(each)]))
}

function convertKeyword(keyword: string, value: unknown): unknown {
  if (HOLDING_ONE.includes(keyword)) return fromOpenApi(value)
  if (HOLDING_MANY.includes(keyword)) return convertEach(value)
  if (typeof value !== 'string') return value
  if (keyword === 'type') return value.replace(/^.*Type\./, '').toLowerCase()
  return COUNT.test(keyword) ? Number(value) : value
}

/**
 * Gemini's dialect of OpenAPI as JSON Schema: `OBJECT`, `Type.OBJECT`, `nullable`, `min_items`.
 * JSON Schema itself comes back as it was.
 */
export function fromOpenApi(schema: unknown): unknown {
  if (!isObject(schema)) return schema
  const entries = Object.entries(schema).map(([key, value]) => {
    const keyword = camelCase(key)
    return [keyword, convertKeyword(keyword, value)]
  })
  const { nullable, propertyOrdering: _order, ...converted } = Object.fromEntries(entries)
  if (converted.format === 'enum') delete converted.format
  return nullable === true ? { anyOf: [converted, { type: 'null' }] } : converted
}
