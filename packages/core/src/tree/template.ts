import { type Container, setMember } from '../json/container.ts'
import type { Slot } from './slot.ts'

// V8 copies an object four times as fast at a spread that has met no more than four layouts of
// keys. A document has more than that, so the layouts are shared out among spreads that are alike.
const SPREADS: ((object: Container) => Container)[] = [
  (object) => ({ ...object }),
  (object) => ({ ...object }),
  (object) => ({ ...object }),
  (object) => ({ ...object }),
  (object) => ({ ...object }),
  (object) => ({ ...object }),
  (object) => ({ ...object }),
  (object) => ({ ...object }),
]

/** A `Copier` for a snapshot after every token: to replace a member is faster than to add it. */
export function copyFromTemplate(slot: Slot, inner: unknown): Container {
  const { shown, child, template, size } = slot
  if (Array.isArray(shown)) {
    // The open item is copied with the rest: to add it to the copy makes a table's snapshots 5% slower.
    shown.push(inner)
    const items = shown.slice()
    shown.pop()
    return items as never
  }
  const key = (child as Slot).key as string
  if (template === undefined) {
    // A spread that stands alone would make new layouts for the same keys.
    slot.template = { __proto__: Object.prototype, ...(shown as Container) }
    setMember(slot.template, key, inner)
    return slot.template
  }
  const spread = SPREADS[(key.charCodeAt(0) + size) & 7] as (typeof SPREADS)[0]
  const members = spread(template)
  members[key] = inner
  return members
}
