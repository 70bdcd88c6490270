import type { StreamError } from '../errors/stream-error.ts'
import { FieldNode } from '../fields/field-node.ts'
import type { Scope } from '../fields/scope.ts'
import { isFilling } from '../fields/status.ts'
import type { GrowingText } from '../json/growing-text.ts'
import type { Repair } from '../parser/repair.ts'
import type { Feed } from './feed.ts'
import type { StreamUpdate, Usage } from './stream.ts'

const NO_REPAIRS: readonly Repair[] = []

/** A `Stream`: the root field, and what is known of the text as a whole. */
export class StreamNode extends FieldNode {
  readonly feed: Feed
  readonly abort: (reason?: unknown) => void

  constructor(scope: Scope, feed: Feed) {
    super(scope)
    this.feed = feed
    this.abort = feed.abort.bind(feed)
  }

  get text(): string {
    return this.feed.text.value
  }

  get error(): StreamError | undefined {
    return this.scope.error
  }

  get usage(): Usage | undefined {
    return this.feed.usage
  }

  get repairs(): readonly Repair[] {
    return this.feed.reader.repairs ?? NO_REPAIRS
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<StreamUpdate> {
    const { feed } = this
    let read: GrowingText = feed.text
    let sent = 0
    let shown: unknown
    for (;;) {
      const { text } = feed
      const { value } = this
      const hasRestarted = text !== read && sent > 0
      if (hasRestarted) sent = 0
      read = text
      if (text.length > sent || value !== shown || hasRestarted) {
        const delta = text.since(sent)
        sent = text.length
        shown = value
        yield { value, delta, text: text.value }
      } else if (this.error) throw this.error
      else if (!isFilling(this.status)) return
      else await feed.changed()
    }
  }
}

/** The writing end of a stream, through which its text can be read without building a snapshot. */
export function feedOf(stream: unknown): Feed | undefined {
  return stream instanceof StreamNode ? stream.feed : undefined
}
