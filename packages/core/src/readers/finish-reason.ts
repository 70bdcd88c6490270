import { StreamError } from '../errors/stream-error.ts'

const REFUSED = /refusal|filter|safety|block|recitation|prohibited|spii|armor|escalation/i
/** Gemini writes its reasons in capitals, and has many for a failure. */
const FAILED = /error|failed|malformed|^(?!STOP|FINISH)[A-Z]/

const CUT_OFF = /length|max_|exceeded|incomplete|continuation|steered|pause|abort|cancel|resource/i

/**
 * The error that a vendor's reason for stopping stands for. A normal ending has none. `advice` says
 * what to do if the model was cut off.
 */
export function finishError(
  reason: string,
  words: string | undefined,
  advice: string,
): StreamError | undefined {
  const said = words ? `: ${words}` : ` (${reason}).`
  if (REFUSED.test(reason)) return new StreamError('refusal', `The model refused${said}`)
  if (CUT_OFF.test(reason))
    return new StreamError('truncated', `The model was cut off${said} ${advice}`)
  if (FAILED.test(reason)) return new StreamError('provider', `The provider failed${said}`)
}
