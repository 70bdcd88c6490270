// The built files, as users get them. run.js builds them first.
export { createStream, parseStream, parseTurn, toReadable } from '../dist/core/src/index.js'
