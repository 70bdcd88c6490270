import { Feed } from './feed.ts'
import { FullReader } from './full-reader.ts'
import type { StreamOptions } from './stream.ts'

/** A feed that reads whatever a model writes. */
export function createFeed(options?: StreamOptions): Feed {
  return new Feed((reading) => new FullReader(reading), options)
}
