import type { Dialect } from '../schema/dialect.ts'

const KEYWORDS = /^(format|minimum|maximum|minItems|maxItems)$/

/** `responseJsonSchema`. */
export const GEMINI: Dialect = {
  name: 'Gemini',
  recursion: 'optional',
  ordered: true,
  accepts: (keyword, value) =>
    keyword === 'enum'
      ? (value as unknown[]).every((it) => typeof it === 'string' || typeof it === 'number')
      : KEYWORDS.test(keyword),
}
