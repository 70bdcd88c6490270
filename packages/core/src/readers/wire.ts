import type { Source } from '../source/source.ts'
import type { AdapterFormat, Format } from './format.ts'
import { createUnframer, unframeEvents } from './framing/unframe.ts'
import { readEvents } from './read-events.ts'
import type { Wire } from './read-source.ts'

/** Gives `source` the format that it is to be read in. This is all that an adapter does. */
export function withFormat<Event>(source: unknown, format: AdapterFormat<Event>): Source {
  return { '~adapted': [source, format] }
}

/** The wire that recognises `formats`, and reads any adapter's source. */
export function wireOf(formats: readonly Format[]): Wire {
  return {
    unframe: (intake, type, maxLength) => createUnframer(intake, type, maxLength, formats),
    readEvents: (listener, close) => readEvents(listener, close, formats),
    unwrap(source) {
      const [body, format] = Object(source)['~adapted'] ?? []
      const wire: Wire = {
        unframe: (intake, _type, maxLength) => unframeEvents(intake, maxLength),
        readEvents: (listener, close) => readEvents(listener, close, [], format),
      }
      return format && [body, wire]
    },
  }
}
