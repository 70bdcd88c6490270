import { StreamError } from '../errors/stream-error.ts'
import type { Feed } from './feed.ts'

/**
 * `feed`, in an import that leaves the coercer out. Asked to coerce, it reads the server's coerced
 * copy. With none it fails at once with `message`: reading on could drop a misnamed member, and still succeed.
 */
export function withoutCoercer(feed: Feed, message: string): Feed {
  feed.coerce = (hasCopy) => {
    if (!hasCopy) feed.end(new StreamError('provider', message))
    return hasCopy
  }
  if (feed.coerces) feed.coerce()
  return feed
}
