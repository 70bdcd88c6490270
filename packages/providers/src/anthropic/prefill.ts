import type { Rewriter } from 'fieldstream'

/** Puts the start of a prefilled reply, which the API does not repeat, in front of the rest. */
export function withPrefix(prefix: '{' | '[', next: Rewriter): Rewriter {
  let begun = false
  return {
    write(text) {
      if (begun) return next.write(text)
      begun = true
      // No object goes on with a brace: a gateway has dropped the prefill, or repeated it.
      const repeated = prefix === '{' && text.trimStart().startsWith('{')
      return next.write(repeated ? text : prefix + text)
    },
    flush: () => next.flush(),
  }
}
