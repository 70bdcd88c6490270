import { StreamError } from 'fieldstream'

/** The error for a failure that the other side reported in `words`. */
export function failure(words: unknown, cause?: unknown): StreamError {
  const said = typeof words === 'string' ? words : JSON.stringify(words ?? 'It gave no reason.')
  return new StreamError('provider', `The provider failed: ${said}`, { cause })
}

/** The error for a run that someone else stopped. */
export const cancellation = (): StreamError => new StreamError('aborted', 'The run was cancelled.')

/** The error for a first event that belongs to another format than the adapter `takes`. */
export function unexpected(takes: string, event: unknown): StreamError {
  const keys = Object.keys(Object(event)).slice(0, 8).join(', ')
  return new StreamError('provider', `${takes} The first event has: ${keys || 'no members'}.`)
}

/** The failure in an event named `error`, or in one that holds an error and has no type. */
export function reportedIn(event: unknown, name: string | undefined): StreamError | undefined {
  const { type, object, error, message } = Object(event)
  const isError = name === 'error' || object === 'error' || (error && !type)
  return isError ? failure(error?.message ?? message ?? error ?? event) : undefined
}

const LOST_CONNECTION = /abort|connection|timeout|terminated|fetch|network|socket|ECONN|EPIPE/i

/**
 * The core takes a thrown error with no status for a lost connection. An agent's run also throws
 * for a guardrail, a limit or a bug in a node, and the AWS SDK keeps its status elsewhere.
 */
export function explain(thrown: unknown): unknown {
  const { name, code, message, status, statusCode, $metadata, $fault } = Object(thrown)
  if (thrown instanceof StreamError || status || statusCode) return thrown
  if ($metadata?.httpStatusCode >= 400) {
    return Object.assign(thrown as Error, { status: $metadata.httpStatusCode })
  }
  // fetch has only TypeErrors, and several SDKs name none of their errors.
  const isVague = name === 'TypeError' || name === 'Error'
  const isLost = !$fault && LOST_CONNECTION.test(`${name} ${code} ${isVague ? message : ''}`)
  return isLost ? thrown : failure(message ?? `${thrown}`, thrown)
}
