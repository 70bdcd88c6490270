import { COMMON_FORMATS, type Dialect } from '../schema/dialect.ts'

/** Structured outputs. */
export const STRUCTURED: Dialect = {
  name: "Anthropic's structured output",
  closed: true,
  objectRoot: true,
  recursion: 'never',
  advice: "set mode: 'prefill' with a model that allows it",
  accepts(keyword, value) {
    if (keyword === 'format') return value === 'uri' || COMMON_FORMATS.test(`${value}`)
    if (keyword === 'minItems') return value === 0 || value === 1
    return keyword === 'enum' || keyword === 'const'
  },
}
