import { StreamError } from '../errors/stream-error.ts'

const REFUSED = /refusal|filter|safety|block|recitation|prohibited|spii|armor|escalation/i
/** Gemini writes its reasons in capitals, and has many for a failure. */
const FAILED = /error|failed|malformed|^(?!STOP|FINISH)[A-Z]/

/** Each way to be cut off has its own mend. */
const CUT_OFF: [reason: RegExp, advice: string][] = [
  [/context|model_length/i, 'The context window is full: shorten the input.'],
  [/pause|continuation/i, 'It paused: send the reply back for it to go on.'],
  [/abort|cancel|resource/i, 'The server gave up: retry.'],
  [/length|max_.*tokens/i, 'Raise the token limit.'],
  [/max_|exceeded|incomplete|steered/i, 'Retry, or ask for less.'],
]

/** The error that a vendor's reason for stopping stands for. A normal ending has none. */
export function finishError(reason: string, words?: string): StreamError | undefined {
  const said = words ? `: ${words}` : ` (${reason}).`
  if (REFUSED.test(reason)) return new StreamError('refusal', `The model refused${said}`)
  const advice = CUT_OFF.find(([pattern]) => pattern.test(reason))?.[1]
  if (advice) return new StreamError('truncated', `The model was cut off${said} ${advice}`)
  if (FAILED.test(reason)) return new StreamError('provider', `The provider failed${said}`)
}
