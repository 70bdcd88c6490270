import type { Dialect } from '../schema/dialect.ts'

const FORMATS = /^(date|time|date-time|duration|email|hostname|ipv4|ipv6|uri|uuid)$/

/** Structured outputs. */
export const STRUCTURED: Dialect = {
  name: "Anthropic's structured output",
  closed: true,
  objectRoot: true,
  recursion: 'never',
  advice: "set mode: 'prefill' with a model that allows it",
  accepts(keyword, value) {
    if (keyword === 'format') return FORMATS.test(`${value}`)
    if (keyword === 'minItems') return value === 0 || value === 1
    return keyword === 'enum' || keyword === 'const'
  },
}
