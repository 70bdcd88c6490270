import { jsonrepair } from 'jsonrepair'

/** jsonrepair recurses, and is quadratic on some shapes. */
const LONGEST = 65_536

/** What must come through unchanged: all but separators, the style of quotes and `" + "`. */
function contentOf(text: string): string {
  return text.replace(/\\?["'`“”‘’]/g, '"').replace(/"\s*\+\s*"|[\s,:]/g, '')
}

/**
 * What jsonrepair makes of text that the parser gave up on. It would also fill in `null`, quote
 * sums and close cut-off output, so its result counts only if it has moved nothing but punctuation.
 */
export function lastResort(text: string): string | undefined {
  const json = text.slice(0, text.lastIndexOf(text[0] === '{' ? '}' : ']') + 1)
  if (json.length > LONGEST) return
  try {
    const repaired = jsonrepair(json)
    if (contentOf(repaired) === contentOf(json)) return repaired
  } catch {
    // The parser's own fault says more.
  }
}
