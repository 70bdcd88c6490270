import type { Feed } from './feed.ts'
import { FullReader } from './full-reader.ts'
import { mendingFeed } from './mending-feed.ts'
import type { StreamOptions } from './stream.ts'

/** A feed that reads whatever a model writes. */
export function createFeed(options?: StreamOptions): Feed {
  return mendingFeed((reading) => new FullReader(reading), options)
}
