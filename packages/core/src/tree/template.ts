import { type Container, setMember } from '../json/container.ts'
import type { Key } from '../json/path.ts'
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
  const { key } = slot.child as Slot
  if (slot.template) return fillTemplate(slot.template, slot.size, key, inner)
  slot.template = templateOf(slot.shown as Container, key, inner)
  return slot.template
}

/** A snapshot of `container` with its open child added, from which the next ones are copied. */
function templateOf(container: Container, key: Key, value: unknown): Container {
  if (Array.isArray(container)) return container.concat([value]) as never
  // A spread that stands alone would make new layouts for the same keys.
  const template = { __proto__: Object.prototype, ...container }
  setMember(template, key, value)
  return template
}

/** A copy of a template of `size` entries, with a new value for the open child. */
function fillTemplate(template: Container, size: number, key: Key, value: unknown): Container {
  // Each kind has its own copy and store, so that the engine can specialise both.
  if (Array.isArray(template)) {
    const items = template.slice()
    items[key as number] = value
    return items as never
  }
  const spread = SPREADS[((key as string).charCodeAt(0) + size) & 7] as (typeof SPREADS)[0]
  const members = spread(template)
  members[key] = value
  return members
}
