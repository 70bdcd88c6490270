'use client'

export { useStreamedObject, useStreamedTurn } from './hooks/lite-hooks.ts'
// Next.js allows no `export *` of values from a client module, so they are named one by one.
export type * from './index.ts'
export {
  StreamingCode,
  StreamingField,
  StreamingForm,
  StreamingList,
  StreamingMarkdown,
  StreamingObject,
  StreamingSwitch,
  StreamingTable,
  StreamingTurn,
  useAnnouncement,
  useStreamedField,
  WordingProvider,
} from './index.ts'
