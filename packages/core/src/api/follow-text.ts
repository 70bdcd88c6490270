import type { PartWriter, ReplyListener } from '../readers/listener.ts'
import { liteWire } from '../readers/lite-wire.ts'
import { readSource } from '../readers/read-source.ts'
import type { Source } from '../source/source.ts'
import type { Feed } from '../stream/feed.ts'
import type { ParseOptions } from './follow.ts'
import { noCallsRelayed } from './follow-tool.ts'

/** `follow` for plain text and a stream's relay, which hold one text and nothing to choose from. */
export function followText(source: Source, feed: Feed, { tool }: ParseOptions = {}): void {
  const restart = (): void => feed.restart()
  const text: PartWriter = { write: (piece) => feed.write(piece), restart, withdraw: restart }
  const listener: ReplyListener = {
    open() {
      if (!tool) return text
      feed.end(noCallsRelayed())
    },
    coerce: () => feed.coerce(),
    end({ error, usage }) {
      feed.usage = usage
      feed.end(error)
    },
  }
  feed.onStop = readSource(source, listener, feed.limits.length, liteWire)
  if (feed.stopped) feed.onStop()
}
