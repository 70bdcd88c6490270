import * as full from '../index.ts'
import * as lite from '../lite.ts'
import { play, valuesOf } from './chunking.ts'

/** The two imports that keep the guarantees, each with the helpers bound to it. */
export const IMPORTS = Object.entries({ full, lite }).map(([name, { createStream }]) => [
  name,
  {
    createStream,
    play: (chunks, options?) => play(chunks, options, createStream),
    valuesOf: (text, options?) => valuesOf(text, options, createStream),
  },
])
