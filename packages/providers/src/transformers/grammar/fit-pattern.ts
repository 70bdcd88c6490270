import { alternativesOf } from '../../schema/pattern.ts'

/** Any character, in a pattern. */
export const ANY = '[\\s\\S]'

const UNSUPPORTED: [RegExp, string][] = [
  [/^\(\?<?[=!]/, 'a lookahead or lookbehind'],
  [/^\\[1-9k]/, 'a backreference'],
  [/^\\b/i, 'a word boundary'],
  [/^(?:\\.|[^\\])*?\\p/i, 'a Unicode property'],
]

/** A part that stands for one of many characters. */
const CLASS = /^(\[|\.|\\[sSWD])/

/** What takes a class beyond ASCII. */
const WIDE = /^\.|^\[\^|\\[SWD]|\\x[89a-fA-F]|\\u(?!00[0-7])|[\x80-\uffff]/

/** The characters that JSON writes as a short escape. */
const ESCAPED = [...'"\\\n\r\t']

/** What XGrammar lacks to compile `pattern`, if anything. */
export function unsupportedIn(pattern: string): string | undefined {
  const parts = alternativesOf(pattern).flat()
  return UNSUPPORTED.find(([sign]) => parts.some((part) => sign.test(part)))?.[1]
}

/**
 * JSON Schema searches a string's value for a pattern. XGrammar matches it against the whole of the
 * string's JSON text, so `^a` would admit only "a", and `.` a bare quote. This rewrites `pattern` to
 * mean the same there.
 */
export function fitPattern(pattern: string): string {
  const padding = `${fitPart(ANY)}*`
  const fitted = alternativesOf(pattern).map((parts) => {
    const before = parts[0] === '^' ? '' : padding
    const after = parts.at(-1) === '$' ? '' : padding
    return before + parts.map(fitPart).join('') + after
  })
  return `(${fitted.join('|')})`
}

/** The pattern, as XGrammar reads one, that admits only `text`. */
export function exactPattern(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
}

function fitPart(part: string): string {
  if (part === '^' || part === '$') return '()'
  if (/^[()|*+?{}]/.test(part)) return part
  const matcher = new RegExp(part)
  const spellings = ESCAPED.filter((character) => matcher.test(character)).map((character) =>
    JSON.stringify(character).slice(1, -1).replaceAll('\\', '\\\\'),
  )
  if (!CLASS.test(part)) return spellings[0] ? `(${spellings[0]})` : part

  const isPlain = (code: number): boolean =>
    code >= 0x20 && code !== 0x22 && code !== 0x5c && matcher.test(String.fromCharCode(code))
  // XGrammar's classes hold nothing beyond ASCII, except that a negated one holds all of it.
  const plain = WIDE.test(part) ? `[^${ranges((code) => !isPlain(code))}]` : `[${ranges(isPlain)}]`
  return `(${(plain === '[]' ? spellings : [plain, ...spellings]).join('|')})`
}

/** The inside of a class, for the ASCII codes that it `has`. */
function ranges(has: (code: number) => boolean): string {
  const spell = (code: number): string => `\\u${code.toString(16).padStart(4, '0')}`
  let inside = ''
  for (let code = 0; code < 0x80; code++) {
    if (!has(code)) continue
    const first = code
    while (code < 0x7f && has(code + 1)) code++
    inside += `${spell(first)}-${spell(code)}`
  }
  return inside
}
