import type { Cursor } from './cursor.ts'

const AFTER_BRACE = /^\{?(\s*)([\p{L}\p{N}_$ -]*)(.?)/su
const AFTER_BRACKET = /^()([^\n"'“‘{}[\]]*)(\] *|)(.?)/s
const SCALARS = /^([\s\d,.e+-]|true|false|null|none)*(\/[/*].*)?$/is

/** What a bracket in prose looks like. */
export interface Opener {
  /** It begins JSON, and can be read as it arrives. */
  isLive: boolean
  /** A quoted string comes first, which settles it. */
  isSure: boolean
  /** Above 0 where it is short and flat, like `[3]`: the answer only if nothing better comes. */
  score: number
}

/**
 * Judges the `{` or `[` at the cursor by what follows it, or gives `undefined` until that arrives.
 * `isIntroduced`: it starts a line or follows a colon. `isWanted`: the schema asks for its kind.
 */
export function judgeOpener(
  cursor: Cursor,
  isIntroduced: boolean,
  isWanted: boolean,
): Opener | undefined {
  if (cursor.text[cursor.at] === '{') {
    const ahead = cursor.peek(AFTER_BRACE)
    if (!ahead) return
    const [, gap, words, next] = ahead
    const isSure = !words && /["'“‘]/.test(next)
    const isLive = isSure || (words ? next === ':' : !next || (!!gap && /[/#]/.test(next)))
    return { isLive, isSure, score: +(!words && next === '}' && isIntroduced) }
  }
  const ahead = cursor.peek(AFTER_BRACKET)
  if (!ahead) return
  const [, , body, closer, next] = ahead
  const isData = SCALARS.test(body)
  if (!closer) {
    return {
      isLive: isData || /,\s*$/.test(body),
      isSure: isData && /["'“‘{]/.test(next),
      score: 0,
    }
  }
  // A citation sits inside a sentence and has one number. An answer stands apart and has several.
  const standsApart = isIntroduced && !/[\w(]/.test(next)
  const score = 2 * +standsApart + +body.includes(',') + +isWanted - 2 * +!isData
  return { isLive: false, isSure: false, score }
}
