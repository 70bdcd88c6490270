import { COMMON_FORMATS, type Dialect } from '../schema/dialect.ts'

const isScalar = (value: unknown): boolean => value === null || typeof value !== 'object'

/** Structured outputs. */
export const STRUCTURED: Dialect = {
  name: "Anthropic's structured output",
  closed: true,
  objectRoot: true,
  recursion: 'never',
  describedRefs: true,
  caps: { optionalMembers: 24, unionMembers: 16 },
  advice: "set mode: 'prompt'",
  accepts(keyword, value) {
    if (keyword === 'format') return value === 'uri' || COMMON_FORMATS.test(`${value}`)
    if (keyword === 'minItems') return value === 0 || value === 1
    if (keyword === 'enum') return (value as unknown[]).every(isScalar)
    return keyword === 'const' && isScalar(value)
  },
}
