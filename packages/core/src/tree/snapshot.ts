import { type Container, copyOf } from '../json/container.ts'
import { CONTAINER } from '../json/kind.ts'
import type { Slot } from './slot.ts'
import { fillTemplate, templateOf } from './template.ts'

/** A slot's value so far, which will never change. Only the open path is copied. */
export function snapshotOf(outer: Slot): unknown {
  if (outer.text) return outer.text.value
  if (!outer.isOpen) return outer.shown
  let slot = outer
  while (slot.child && !slot.cached) slot = slot.child
  for (let inner: unknown; ; slot = slot.parent as Slot) {
    if (!slot.cached && slot.kind & CONTAINER && !slot.isHidden) slot.cached = copyWith(slot, inner)
    inner = slot.cached ?? slot.text?.value
    if (slot === outer) return inner
  }
}

/** A copy of a container, with `inner` in its open child's place. */
function copyWith(slot: Slot, inner: unknown): unknown {
  if (inner === undefined) return copyOf(slot.shown)
  const { key } = slot.child as Slot
  if (slot.template) return fillTemplate(slot.template, slot.size, key, inner)
  slot.template = templateOf(slot.shown as Container, key, inner)
  return slot.template
}
