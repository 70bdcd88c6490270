// What a binding needs that is not its framework's. It is no public entry.

export { announceEnding, answerOf, isAwaited } from './announce/ending.ts'
export { createLineGrouper } from './markdown/lines.ts'
export type { MarkdownNode } from './markdown/node.ts'
export { MarkdownReader } from './markdown/reader.ts'
export type { AnyOptions, Result, UseStreamedObjectOptions } from './session/options.ts'
export { asFailure, createSession } from './session/session.ts'
export {
  type FieldState,
  fieldAt,
  idleFields,
  isFilling,
  stateOf,
  stateStore,
  statusStore,
} from './store/field-state.ts'
export { type Store, storePerField } from './store/field-store.ts'
export { flush, schedule, unschedule } from './store/frame.ts'
export {
  holdsItself,
  indexes,
  type Kind,
  keysIn,
  keysOf,
  kindOf,
  shapeStore,
} from './store/outline.ts'
export { smoothStore } from './store/smooth-store.ts'
export { tagStore } from './store/tag-store.ts'
