// Why marked: its lexer gives blocks and inline text apart, so each can be kept once it is
// finished. Minified and gzipped it is 14.1 kB, where @lezer/markdown is 20.3 kB before any
// rendering. streaming-markdown is smaller, but never goes back, which CommonMark needs.
// The version is exact: later ones take the component over 20 kB, and earlier ones lose text
// after a list in a quote.
import { Lexer, type Links, type MarkedToken, type Token, Tokenizer } from 'marked'

/** Marks that nest deeper than this are text. */
const MAX_DEPTH = 24
/** How often a text may be read over, in nesting and in going back, before the rest is text. */
const MAX_PASSES = 2 * MAX_DEPTH
/** A header with this many cells is text, since each short row would be filled up to match. */
const TOO_WIDE = /^(?:[^|\n]*\|){100}/
/** A quote ends once its mark has been left off this often, since marked goes back each time. */
const TOO_LAZY = /^(?:(?: {0,3}>.*\n)+(?:(?! {0,3}>).+\n)+){20}/
/** After this many marks that are never closed the rest are text, since each costs a search. */
const MAX_UNCLOSED = 100

/** Blocks, with their inline text not yet lexed. */
export interface Blocks {
  tokens: MarkedToken[]
  /** Where each token begins. The lengths of marked's `raw` do not always add up. */
  starts: number[]
  links: Links
}

function literal(text: string): MarkedToken {
  return { type: 'text', raw: text, text }
}

/** A tokenizer that knows no HTML, and stops short of what would take it quadratic time. */
function createTokenizer(): Tokenizer {
  const tokenizer = new Tokenizer()
  tokenizer.html = tokenizer.tag = () => undefined
  const { table, blockquote } = tokenizer
  tokenizer.blockquote = (text) => blockquote.call(tokenizer, TOO_LAZY.exec(text)?.[0] ?? text)
  tokenizer.table = (text) => (TOO_WIDE.test(text) ? undefined : table.call(tokenizer, text))
  let unclosed = 0
  for (const method of ['emStrong', 'del'] as const) {
    const find: (text: string, masked: string, before?: string) => unknown = tokenizer[method]
    tokenizer[method] = (text, ...rest) => {
      const token = unclosed < MAX_UNCLOSED && find.call(tokenizer, text, ...rest)
      // marked tries `del` after `emStrong`, so a mark that fails here has failed both.
      if (!token && method === 'del' && /^[*_~]\S/.test(text)) unclosed++
      return token as never
    }
  }
  return tokenizer
}

/** A lexer for `source` whose depth and work are bounded. */
function createLexer(
  source: string,
  onBlock?: (rest: string, tokens: Token[]) => undefined,
): Lexer {
  const extensions = { renderers: {}, childTokens: {}, block: onBlock ? [onBlock] : [] }
  const lexer = new Lexer({ gfm: true, tokenizer: createTokenizer(), extensions })

  let depth = 0
  let budget = source.length * MAX_PASSES
  for (const method of ['blockTokens', 'inlineTokens'] as const) {
    const lex: (text: string, tokens: Token[], isClipped?: boolean) => Token[] = lexer[method]
    lexer[method] = ((text: string, tokens: Token[] = [], isClipped?: boolean) => {
      budget -= text.length
      if (budget < 0) throw new RangeError()
      if (depth++ < MAX_DEPTH) lex.call(lexer, text, tokens, isClipped)
      else tokens.push(literal(text))
      depth--
      // We lex inline text ourselves, and marked searches this queue once for each task item.
      lexer.inlineQueue = lexer.inlineQueue.slice(-2)
      return tokens
    }) as Lexer['blockTokens']
  }
  return lexer
}

/** Finds the blocks of `source`, whose lines end in `\n`. */
export function lexBlocks(source: string): Blocks {
  const tokens: MarkedToken[] = []
  const starts: number[] = []
  const lexer = createLexer(source, (rest, siblings) => {
    // Or marked takes an item's paragraph a line at a time, and looks ahead from each.
    lexer.state.top = true
    if (siblings === tokens) starts[tokens.length] = source.length - rest.length
  })
  try {
    lexer.blockTokens(source, tokens)
  } catch {
    tokens.push(literal(source.slice(starts[tokens.length])))
  }
  return { tokens, starts, links: lexer.tokens.links }
}

/** Finds the marks in the text of one block or cell. */
export function lexInline(source: string, links: Links): Token[] {
  const lexer = createLexer(source)
  lexer.tokens.links = links
  try {
    return lexer.inlineTokens(source)
  } catch {
    return [literal(source)]
  }
}
