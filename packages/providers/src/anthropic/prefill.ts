import type { Rewriter } from 'fieldstream'

/** So much whitespace is held back, to see what follows it. */
const UNDECIDED = /^\s{0,256}$/
/** No object goes on with a brace: a gateway has dropped the prefill, or repeated it. */
const REPEATED = /^\s{0,256}{/

/** Puts the start of a prefilled reply, which the API does not repeat, in front of the rest. */
export function withPrefix(prefix: '{' | '[', next: Rewriter): Rewriter {
  let held: string | undefined = ''
  return {
    write(text) {
      if (held === undefined) return next.write(text)
      const start = held + text
      held = UNDECIDED.test(start) ? start : undefined
      if (held !== undefined) return ''
      return next.write(prefix === '{' && REPEATED.test(start) ? start : prefix + start)
    },
    flush() {
      const start = held ? next.write(prefix + held) : ''
      held = ''
      return start + next.flush()
    },
  }
}
