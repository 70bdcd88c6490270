import type { StreamError } from 'fieldstream'

/** The relay looks under this key. It is a symbol, so that no vendor's JSON can supply it. */
const ADVICE = Symbol.for('fieldstream.advice')

/** Lets the relay tell a client `advice`, which must quote neither a vendor nor a key. */
export function withPublicAdvice(error: StreamError, advice = error.message): StreamError {
  return Object.assign(error, { [ADVICE]: advice })
}
