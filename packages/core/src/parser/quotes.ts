import { type Cursor, LOOKAHEAD, type Lookahead, reachesEnd } from './cursor.ts'

/** Where a string or word stands, which decides what may follow it. `text`: a root that must be one. */
export type Place = 'key' | 'member' | 'item' | 'root' | 'text'

/** What follows a quote or a closer: a gap, a comma, a word or string, and the character after. */
export const FOLLOWING =
  /^(\s*)(,?)\s*(["“][^"”\n]*["”]?|['‘][^'’\n]*['’]?|[^\s,:"'“”{}[\]/#]*)\s*(.?)/s

const AFTER_CURLY = /^([\s,{}[\]]*)("[^"”\n]*["”]?|)\s*(.?)/s
const STARTS_ITEM = /^(["'“‘]|-?[\d.]+$|(true|false|null|none)$|…)/i

/**
 * Tells the quote that ends a string from an unescaped one inside it. One judge serves one string,
 * and is only called for quotes that valid JSON could not have there.
 */
export class QuoteJudge {
  /** How much of the string has been seen. */
  seen = 0
  /** An inner quote has been found, so a comma after a quote no longer proves anything. */
  hasInner = false
  #inQuotation = false
  /** The last inner quote stood where a key could begin. */
  #beganKey = false
  #brackets = 0

  /**
   * Whether the quote ends the string, or `undefined` where both readings would lose something.
   * `before` is the string's text since the last call.
   */
  closes(before: string, following: Lookahead, inArray: boolean): boolean | undefined {
    const [all, gap, comma, token, next] = following
    this.seen += before.length
    for (const char of before) this.#brackets += +'{['.includes(char) - +'}]'.includes(char)

    const isNested = this.hasInner && this.#brackets > 0
    const opens = !gap && /(^|[\s(=:[{])$/.test(before)
    const isKey = !!token && next === ':' && !!(gap || comma || /^"\w/.test(token))
    const isItem = token ? STARTS_ITEM.test(token) : /[{[]/.test(next)
    const isLast = token ? /^(\.\.\.|…)$/.test(token) && next === ']' : /[}\]]/.test(next)
    const endsTuple = inArray && !this.hasInner && token[0] === ')'
    const isEnd = isLast || endsTuple || (!token && !next && !this.#inQuotation)
    const isComment = !token && /[/#]/.test(next) && !opens
    const isMember = inArray ? isItem && !!(gap || comma) && !this.#inQuotation : isKey
    if (!isNested && (isEnd || isMember || (isComment && !this.#inQuotation))) return true

    // `"a, "b": 1` has lost a quote, `"a": "b": 1` a value or a bracket, and `"a" + "b"` is code.
    const wasKey = this.hasInner ? this.#beganKey && /^.[\w -]+$/.test(before) : !opens
    const isCode = !this.hasInner && /^\s*[+:]\s*["']/.test(all)
    const beginsItem = inArray && /,\s*\n\s*$/.test(before.slice(-LOOKAHEAD))
    if (!isNested && (isCode || beginsItem || (wasKey && /^\s*:/.test(all)))) return
    this.#beganKey = !inArray && /[,;\n]\s*$/.test(before)
    this.hasInner = true
    this.#inQuotation = !this.#inQuotation && opens
    return false
  }
}

/**
 * Whether the `”` at the cursor ends a string that `"` opened. Valid JSON can hold that character,
 * so it does only before what valid JSON cannot: a raw line break or the end of the text, with no
 * quote on the way, or a quote that touches a word.
 */
export function curlyQuoteCloses(cursor: Cursor, place: Place): boolean | undefined {
  const ahead = cursor.peek(AFTER_CURLY)
  if (!ahead) return
  const [, punctuation, string, next] = ahead
  const isLast = !string && reachesEnd(ahead)
  if (isLast || punctuation.includes('\n')) return !!string || /^[\s,]*[}\]]/.test(punctuation)
  const isEntry = next === ':' || (place === 'item' && /[,\]]/.test(next))
  return punctuation.includes(',') && /^"\w/.test(string) && isEntry
}
