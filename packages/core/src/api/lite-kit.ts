import { NEEDS_FULL_IMPORT } from '../errors/lite-errors.ts'
import { StrictReader } from '../parser/strict-reader.ts'
import { liteWire } from '../readers/lite-wire.ts'
import { readSource, type Wire } from '../readers/read-source.ts'
import { readParts } from '../readers/relay-parts.ts'
import { Feed } from '../stream/feed.ts'
import type { StreamOptions } from '../stream/stream.ts'
import { withoutCoercer } from '../stream/without-coercer.ts'
import { plainMessage } from '../turn/plain-message.ts'
import type { StreamKit, TurnKit } from './kit.ts'

/** A feed that reads valid JSON. */
export const createLiteFeed = (options?: StreamOptions): Feed =>
  withoutCoercer(new Feed((reading) => new StrictReader(reading), options), NEEDS_FULL_IMPORT)

const turnWire = (): Wire => ({ ...liteWire, readParts })

/** Reads valid JSON, as plain text or from the relay. */
export const LITE_STREAM_KIT: StreamKit = {
  createFeed: createLiteFeed,
  read: (source, listener, limits) => readSource(source, listener, limits.length, turnWire()),
}

/** Reads a turn from the relay, a record or plain text. */
export const LITE_TURN_KIT: TurnKit = {
  createFeed: createLiteFeed,
  wire: turnWire,
  message: plainMessage,
}
