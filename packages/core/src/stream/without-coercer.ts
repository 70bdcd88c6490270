import { StreamError } from '../errors/stream-error.ts'
import type { OpenReader } from '../parser/reader.ts'
import { Feed } from './feed.ts'
import type { StreamOptions } from './stream.ts'

/**
 * A feed for an import that leaves the coercer out. Asked to coerce, it fails at once with `mend`:
 * reading on could drop a misnamed member, and still succeed.
 */
export function feedWithoutCoercer(
  openReader: OpenReader,
  mend: string,
  options?: StreamOptions,
): Feed {
  const feed = new Feed(openReader, options)
  feed.coerce = () => feed.end(new StreamError('provider', `This import cannot coerce. ${mend}.`))
  if (feed.coerces) feed.coerce()
  return feed
}
