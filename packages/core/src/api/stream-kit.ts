import { fullDialect } from '../readers/full-dialect.ts'
import { limitText } from '../readers/limit-text.ts'
import { ENVELOPE_LENGTH, readSource } from '../readers/read-source.ts'
import { sortText } from '../readers/sort-text.ts'
import { wireOf } from '../readers/wire.ts'
import { createFeed } from '../stream/create-feed.ts'
import type { StreamKit } from './kit.ts'

/** Reads every format, and whatever a model writes in it. */
export const STREAM_KIT: StreamKit = {
  createFeed,
  read(source, listener, limits, prefersMessage) {
    // The limit is for the text that is kept. This bound only stops a part that never ends.
    const roomFor = () => ({ left: limits.length + ENVELOPE_LENGTH })
    const bounded = limitText(sortText(listener, { prefersMessage }), limits, roomFor)
    return readSource(source, bounded, limits.length, wireOf(fullDialect()))
  },
}
