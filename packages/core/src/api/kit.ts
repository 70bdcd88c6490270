import type { Budget } from '../errors/budget.ts'
import type { ReplyListener } from '../readers/listener.ts'
import type { Wire } from '../readers/read-source.ts'
import type { Feed } from '../stream/feed.ts'
import type { StreamOptions } from '../stream/stream.ts'
import type { Message } from '../turn/message.ts'
import type { TurnFeed } from '../turn/turn-feed.ts'

// The public functions are built from a kit, so that the lite entry has the same code with less in it.

/** What a stream is read with. */
export interface StreamKit {
  createFeed(options?: StreamOptions): Feed
  /** Reads `source` into `listener`, and returns the function that cancels it. */
  read(
    source: unknown,
    listener: ReplyListener,
    limits: Budget,
    prefersMessage: boolean,
  ): () => void
}

/** What a turn is read with. */
export interface TurnKit {
  createFeed(options?: StreamOptions): Feed
  wire(): Wire
  message(turn: TurnFeed): Message
}
