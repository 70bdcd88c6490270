export type {
  AnyField,
  Field,
  FieldAt,
  FieldMethods,
  FieldPath,
  FieldStatus,
  WholeOutput,
} from './fields/field.ts'
export type { PartialValue } from './fields/partial-value.ts'
export type { PathInput } from './fields/path.ts'
export type { Repair } from './parser/repair.ts'
export { pipeToResponse } from './relay/pipe-to-response.ts'
export { type RelayOptions, toResponse } from './relay/to-response.ts'
export { describeField, type FieldDescription, validateField } from './schema/describe.ts'
export type { Verdict } from './schema/validate.ts'
export type { ParseOptions } from './source/follow.ts'
export { parseStream } from './source/parse-stream.ts'
export { parseToolCalls, type ToolCall, type ToolCallOptions } from './source/parse-tool-calls.ts'
export { type Rewriter, rewriteStream } from './source/rewrite-stream.ts'
export type { Source } from './source/source.ts'
export { createStream, type Writer } from './stream/create-stream.ts'
export type {
  Schema,
  Stream,
  StreamMembers,
  StreamOf,
  StreamOptions,
  StreamUpdate,
  Usage,
} from './stream/stream.ts'
export { type Issue, StreamError, type StreamErrorCode } from './stream-error.ts'
