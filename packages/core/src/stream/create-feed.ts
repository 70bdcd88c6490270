import type { Feed } from './feed.ts'
import { FullReader } from './full-reader.ts'
import { mendingFeed } from './mending-feed.ts'
import type { StreamOptions } from './stream.ts'
import type { StreamNode } from './stream-node.ts'

/** A feed that reads whatever a model writes. */
export function createFeed(options?: StreamOptions): Feed {
  const feed = mendingFeed((reading) => new FullReader(reading), options)
  feed.coerce = (hasCopy) => {
    if (hasCopy && !canCoerce(feed.stream)) return true
    if (feed.coerces || feed.text.length) return
    feed.coerces = true
    feed.restart()
  }
  return feed
}

/** Whether a stream has a schema that says how to read a value. */
export function canCoerce(stream: unknown): boolean {
  return !!(stream as Partial<StreamNode>).scope?.tree.shape
}
