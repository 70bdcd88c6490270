import { type Container, copyOf, setMember } from '../json/container.ts'
import { CONTAINER } from '../json/kind.ts'
import type { Slot } from './slot.ts'

/** Makes a copy of an open container, with `inner` in its open child's place. */
export type Copier = (slot: Slot, inner: unknown) => unknown

/** The value so far of any slot but an open string. It will never change: the open path is copied. */
export function snapshotOf(outer: Slot, copyWith: Copier): unknown {
  if (!outer.isOpen) return outer.shown
  let slot = outer
  while (slot.child !== undefined && slot.cached === undefined) slot = slot.child
  for (let inner: unknown; ; slot = slot.parent as Slot) {
    if (slot.cached === undefined && slot.kind & CONTAINER && !slot.isHidden) {
      slot.cached = inner === undefined ? copyOf(slot.shown) : copyWith(slot, inner)
    }
    inner = slot.cached ?? slot.text?.value
    if (slot === outer) return inner
  }
}

/** The plain `Copier`. */
export function copyWithChild({ shown, child }: Slot, inner: unknown): Container {
  const copy = copyOf(shown)
  setMember(copy, (child as Slot).key, inner)
  return copy
}
