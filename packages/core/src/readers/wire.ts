import type { Source } from '../source/source.ts'
import type { Dialect } from './dialect.ts'
import type { AdapterFormat } from './format.ts'
import { createUnframer, unframeEvents } from './framing/unframe.ts'
import { readEvents } from './read-events.ts'
import type { Wire } from './read-source.ts'

/** @opaque Users carry it from an adapter to `unwrap`, and never call it. */
type Adapt = (dialect: Dialect) => Wire

/** Gives `source` the format that it is to be read in. This is all that an adapter does. */
export function withFormat<Event>(source: unknown, format: AdapterFormat<Event>): Source {
  const adapt: Adapt = (dialect) => ({
    unframe: (intake, _type, maxLength) => unframeEvents(intake, maxLength),
    readEvents: (listener, close) => readEvents(listener, close, dialect, format as AdapterFormat),
  })
  return { '~adapted': [source, adapt] }
}

/** The wire that reads `dialect`, and any adapter's source. */
export function wireOf(dialect: Dialect): Wire {
  return {
    readParts: dialect.readParts,
    unframe: (intake, type, maxLength) => createUnframer(intake, type, maxLength, dialect),
    readEvents: (listener, close) => readEvents(listener, close, dialect),
    unwrap(source) {
      const [body, adapt]: [unknown, Adapt?] = Object(source)['~adapted'] ?? []
      return adapt && [body, adapt(dialect)]
    },
  }
}
