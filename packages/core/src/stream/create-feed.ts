import { copyFromTemplate } from '../tree/template.ts'
import type { Feed } from './feed.ts'
import { FullReader } from './full-reader.ts'
import { mendingFeed } from './mending-feed.ts'
import type { StreamOptions } from './stream.ts'
import type { StreamNode } from './stream-node.ts'

/** A feed that reads whatever a model writes. */
export function createFeed(options?: StreamOptions): Feed {
  const feed = mendingFeed((reading) => new FullReader(reading), options)
  feed.coerce = startCoercing
  // The hooks take a snapshot a frame at most, and do without this.
  feed.tree.copier = copyFromTemplate
  return feed
}

function startCoercing(this: Feed, hasCopy?: boolean): true | undefined {
  if (hasCopy && !canCoerce(this.stream)) return true
  if (this.coerces || this.text.length) return
  this.coerces = true
  this.restart()
}

/** Whether a stream has a schema that says how to read a value. */
export function canCoerce(stream: unknown): boolean {
  return !!(stream as Partial<StreamNode>).scope?.tree.shape
}
