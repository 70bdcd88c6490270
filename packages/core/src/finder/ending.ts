import { StreamError } from '../errors/stream-error.ts'
import { CONTAINER, STRING } from '../json/kind.ts'
import type { Candidate } from './candidate.ts'
import type { Finder } from './finder.ts'
import { PROSE } from './surroundings.ts'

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
