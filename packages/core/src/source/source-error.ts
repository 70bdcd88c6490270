import { StreamError } from '../errors/stream-error.ts'

/** What the SDKs put on their errors. */
interface Thrown {
  name?: string
  message?: string
  status?: number
  statusCode?: number
  status_code?: number
  error?: unknown
}

/** The error for a reply that is not 2xx. `words` are the start of its body. */
export function httpError(status: number, words: string, cause?: unknown): StreamError {
  const advice =
    status === 401 || status === 403
      ? 'Check the API key or credentials'
      : status === 429
        ? 'Rate limit or quota reached: wait and retry'
        : status >= 500
          ? 'The server is unavailable: retry later'
          : 'Check the URL and the request'
  return new StreamError('http', `HTTP ${status}. ${advice}. ${words.slice(0, 500)}`.trim(), {
    status,
    cause,
  })
}

/** The error for whatever a source threw, before its first chunk or once it had `begun`. */
export function sourceError(cause: unknown, begun: boolean): StreamError {
  if (cause instanceof StreamError) return cause
  const thrown: Thrown = Object(cause)
  const { message = `${cause}`, status = thrown.statusCode ?? thrown.status_code } = thrown
  // Some SDKs begin their message with the status.
  if (status && !begun) return httpError(status, `${message}`.replace(/^\d{3} /, ''), cause)
  if (status || thrown.error) {
    return new StreamError('provider', `The provider failed: ${message}`, { cause })
  }
  return thrown.name === 'AbortError'
    ? new StreamError('aborted', 'The source was aborted.', { cause })
    : new StreamError('network', `The connection failed: ${message}`, { cause })
}
