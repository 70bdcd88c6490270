import { COMMON_FORMATS, type Dialect } from '../schema/dialect.ts'

const KEYWORDS = /^(enum|const|multipleOf|(exclusiveM|m)(inimum|aximum)|(min|max)Items)$/
const LOOKAROUND = /\(\?<?[=!]/

/** Structured outputs with `strict: true`. */
export const STRICT: Dialect = {
  name: "OpenAI's strict mode",
  closed: true,
  objectRoot: true,
  allRequired: true,
  advice: "set mode: 'json_object'",
  accepts(keyword, value) {
    if (keyword === 'format') return COMMON_FORMATS.test(`${value}`)
    return keyword === 'pattern' ? !LOOKAROUND.test(`${value}`) : KEYWORDS.test(keyword)
  },
}

/** JSON mode, where the schema is only words in the prompt but the reply must be an object. */
export const JSON_OBJECT: Dialect = { name: 'JSON mode', objectRoot: true }
