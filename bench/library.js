// The built files, as users get them. run.js builds them first.
export { createStream, parseStream } from '../dist/core/src/index.js'
