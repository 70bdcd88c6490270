import type { StreamError } from '../errors/stream-error.ts'
import type { Usage } from '../stream/stream.ts'

/** What a client is told of the error that ended a stream. */
export type RelayedError = Pick<StreamError, 'code' | 'message' | 'status' | 'path' | 'issues'>

/** The relay's wire format, which `docs/relay.md` specifies. */
export type RelayEvent<Failure = RelayedError> =
  | { type: 'fieldstream'; version: number }
  | { type: 'text'; text: string }
  | { type: 'reset' }
  | { type: 'end'; usage?: Usage | undefined; error?: Failure | undefined }

/** Goes up only for a change that an older client would misread. */
export const RELAY_VERSION = 1
