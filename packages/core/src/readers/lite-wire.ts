import { StreamError } from '../errors/stream-error.ts'
import { NEEDS_FULL_IMPORT } from '../parser/strict-reader.ts'
import { splitEvents, type Unframer } from './framing/split-events.ts'
import type { Wire } from './read-source.ts'

/** How server-sent events begin. JSON never begins with one of these characters. */
const SSE = /^[:deir]/

/** The wire that reads plain text and the relay, and nothing else. */
export const liteWire: Wire = {
  unframe(intake, contentType, maxLength) {
    let events: Unframer | false | undefined
    return {
      write(text) {
        const isNdjson = /ndjson/.test(contentType)
        if (events === undefined && text.trim()) {
          const isFramed = isNdjson || (SSE.test(text.trim()) && !/plain/.test(contentType))
          events = isFramed && splitEvents(intake, maxLength, isNdjson)
        }
        if (events) events.write(text)
        else intake.text(text)
      },
      end: () => !!events && events.end(),
    }
  },
  readEvents() {
    throw new StreamError('provider', NEEDS_FULL_IMPORT)
  },
}
