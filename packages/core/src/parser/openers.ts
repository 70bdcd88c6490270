import type { Cursor } from './cursor.ts'
import { FOLLOWING } from './quotes.ts'
import { PROSE, type Surroundings } from './surroundings.ts'

const AFTER_BRACE = /^\{?(\s*)([\w$\u00c0-\u1fff\u3040-\ud7ff -]*)(.?)/s
const AFTER_BRACKET = /^([^\n"'“‘{}[\]]*)(\] *|)(.?)/s
const SCALARS = /^([\s\d,.e+-]|true|false|null|none)*(\/[/*].*)?$/is
const QUOTE = /["'“‘]/

/** What a bracket in prose looks like. */
export interface Opener {
  /** It begins JSON, and can be read as it arrives. */
  isLive?: boolean
  /** A quoted string or an object comes first, which prose seldom has. */
  isSure?: boolean
  /** Above 0 where it is short and flat, like `[3]`: the answer only if nothing better comes. */
  score?: number
}

/**
 * Judges the `{` or `[` at the cursor by what is around it, or gives `undefined` until enough has
 * arrived. `isWanted`: the schema asks for this kind.
 */
export function judgeOpener(
  cursor: Cursor,
  { lead, previous }: Surroundings,
  isWanted: boolean,
): Opener | undefined {
  if (previous === '"' || previous === "'") {
    const ahead = cursor.peek(/^(.?)(.?)/s)
    if (!ahead) return
    // `"{"` only quotes the character.
    if (ahead[1] === previous && !/\w/.test(ahead[2])) return {}
  }
  const isIntroduced = lead < PROSE
  if (cursor.text[cursor.at] === '{') {
    const ahead = cursor.peek(AFTER_BRACE)
    if (!ahead) return
    const [, gap, words, next] = ahead
    if (words) return { isLive: next === ':' }
    const isSure = QUOTE.test(next)
    const isComment = !!gap && /[/#]/.test(next)
    return { isLive: isSure || isComment || !next, isSure, score: +(next === '}' && isIntroduced) }
  }
  const ahead = cursor.peek(AFTER_BRACKET)
  if (!ahead) return
  const [, body, closer, next] = ahead
  const isData = SCALARS.test(body)
  if (!closer) {
    return {
      isLive: isData || /,\s*$/.test(body),
      isSure: isData && (next === '{' || QUOTE.test(next)),
    }
  }
  // A citation sits inside a sentence and has one number. An answer stands apart and has several.
  const standsApart = isIntroduced && !/[\w(]/.test(next)
  return { score: 2 * +standsApart + +body.includes(',') + +isWanted - 2 * +!isData }
}

/**
 * Whether the comma after a closed root leads to more of it, `, "key":` or `, {`. Then the closer
 * that ended the root was one too many.
 */
export function rootGoesOn(cursor: Cursor, isArray: boolean): boolean | undefined {
  const ahead = cursor.peek(FOLLOWING, 0)
  if (!ahead) return
  const [, , , token, next] = ahead
  return isArray ? !token && next === '{' : QUOTE.test(token) && next === ':'
}
