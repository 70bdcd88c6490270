import type { AnyTurn } from 'fieldstream'
import { storePerField } from './field-store.ts'

/** Changes when a turn gains or loses a part, and not with its status or its tokens. */
export const partsStore = /* @__PURE__ */ storePerField((turn: AnyTurn) => ({ value: turn.parts }))
