// What the other packages need of the core, and users do not. It is no public entry.
export { GrowingText } from './json/growing-text.ts'
export {
  type Connection,
  type ConnectionOptions,
  fetchResumable,
} from './source/fetch-resumable.ts'
export { streamOf } from './stream/stream-of.ts'
