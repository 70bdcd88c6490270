import { redactKeys } from '../errors/redact-keys.ts'
import type { StreamError } from '../errors/stream-error.ts'
import type { RelayedError } from './relay-event.ts'

/** `error` as it is relayed or saved, with `words` for its message and no key in them. */
export function toJson(error: StreamError, words = error.message): RelayedError {
  const { code, status, path } = error
  const issues = error.issues?.map(({ message, path }) => ({ message, path }))
  return { code, message: redactKeys(words), status, path, issues }
}
