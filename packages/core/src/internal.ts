// What the other packages need of the core, and users do not. It is no public entry.

export { createHookStream, parseHookStream } from './api/hook-kit.ts'
export { type BranchDescription, describeBranches } from './fields/describe-branches.ts'
export { Scanner } from './finder/scanner.ts'
export { GrowingText } from './json/growing-text.ts'
export { ANY, ARRAY, OBJECT } from './json/kind.ts'
export type { AdapterFormat, CallPiece, Sink } from './readers/format.ts'
export type { RelayEvent } from './readers/relay-event.ts'
export { withFormat } from './readers/wire.ts'
export { eventResponse, frame } from './relay/event-stream.ts'
export { type Relayable, relayEvents } from './relay/relay-events.ts'
export {
  type Connection,
  type ConnectionOptions,
  fetchResumable,
} from './source/fetch-resumable.ts'
export { request } from './source/request.ts'
export { openChunks } from './source/source.ts'
export { streamOf } from './stream/stream-of.ts'
export type { Builder } from './tree/builder.ts'
