import type { Candidate } from '../parser/candidate.ts'
import type { Finder } from '../parser/finder.ts'
import { PROSE } from '../parser/surroundings.ts'
import { CONTAINER, STRING } from '../schema/kind.ts'
import { StreamError } from '../stream-error.ts'

/**
 * Chooses the error that a stream ends with, from the parser's `failure` and the provider's or the
 * transport's `reason`. `docs/errors.md` gives the order.
 */
export function chooseError(
  { candidate, around }: Finder,
  failure: StreamError | undefined,
  reason: StreamError | undefined,
): StreamError | undefined {
  if (!reason) return failure
  const { code, message } = reason
  if (failure) {
    // The reason says why, and the parser knows where.
    if (code === 'truncated' && failure.code === code)
      return new StreamError(code, message, failure)
    // A relayed error that is found here again has more detail here.
    return code === 'validation' || (code === 'syntax' && failure.code === code) ? failure : reason
  }
  // Nothing is lost after a closed root, unless it may be an example or, like `12`, have gone on.
  const { parser, lead, isFirm } = candidate as Candidate
  const { kind, fits } = parser.root
  const isSafe =
    kind & (CONTAINER | STRING) && fits && !parser.hasGuessed && (isFirm || lead < PROSE)
  const isHarmless = code === 'network' || (code === 'truncated' && !around.hasProse)
  return isSafe && isHarmless ? undefined : reason
}

/** The error for what was thrown while reading: a limit, or a lazy schema's own error. */
export function crashError(cause: unknown): StreamError {
  return cause instanceof StreamError ? cause : new StreamError('validation', `${cause}`, { cause })
}
