import type { Dialect } from '../schema/dialect.ts'
import { LLAMA_CPP } from '../schema/llama-cpp.ts'
import { hasType } from '../schema/plain-form.ts'

const COUNT = /^(min|max)(Length|Items)$/
const BOUND = /^(exclusiveM|m)(inimum|aximum)$/
const FORMAT = /^(date|time|date-time|uuid)$/
const IGNORED = /^(multipleOf|uniqueItems|contains|not|if|propertyNames|\w+Properties)$/

/** A grammar that repeats anything this often is refused. */
const TOO_MANY = 2000

/** The `format` of a request. */
export const OLLAMA: Dialect = {
  name: 'Ollama',
  ...LLAMA_CPP,
  accepts: (keyword, value) => !COUNT.test(keyword) || Number(value) < TOO_MANY,
  ignores(keyword, schema) {
    if (BOUND.test(keyword)) return !hasType(schema, 'integer')
    return keyword === 'format' ? !FORMAT.test(`${schema.format}`) : IGNORED.test(keyword)
  },
}
