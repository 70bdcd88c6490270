import type { FieldNode } from '../fields/field-node.ts'
import { type Container, copyOf, memberOf } from '../json/container.ts'
import type { GrowingText } from '../json/growing-text.ts'
import { ARRAY, CONTAINER, kindOf, OBJECT } from '../json/kind.ts'
import type { Key } from '../json/path.ts'
import type { Shape } from '../schema/shape.ts'
import { fillTemplate, templateOf } from './template.ts'

/**
 * A value while it is written. The open slots, linked by `parent` and `child`, are the parser's
 * stack. A closed slot is garbage unless a field holds it: what stays is plain JSON.
 */
export class Slot {
  parent: Slot | undefined
  child: Slot | undefined
  /** The field that someone has asked for here. Most slots have none. */
  field: FieldNode | undefined
  key: Key
  shape: Shape | undefined
  depth: number
  /** 0 until it is known. */
  kind = 0
  size = 0
  isOpen = true
  /** Of a kind that the schema allows. */
  fits = true
  /** Kept out of snapshots, because it or an ancestor does not fit. */
  isHidden: boolean
  /** Opened by `{{`, and still owed the extra `}`. */
  isDoubled = false
  /** A closed root that the real answer may yet replace. */
  mayBeProse = false
  /** The value as sent. An open container holds only its closed children, and grows in place. */
  raw: unknown
  /** The same for snapshots: `raw` itself, until a placeholder or a misfit parts them. */
  shown: unknown
  /** The text of an open string that is shown as it grows. */
  text: GrowingText | undefined
  /** The last snapshot, while nothing in it has changed. */
  cached: unknown
  /** The first snapshot with the open child in it. To replace a member is faster than to add it. */
  template: Container | undefined
  /** The tree's clock when it was last marked as changed. */
  changedAt = -1

  constructor(parent: Slot | undefined, key: Key, shape: Shape | undefined) {
    this.parent = parent
    this.key = key
    this.shape = shape
    this.depth = parent ? parent.depth + 1 : 1
    this.isHidden = !!parent?.isHidden
  }

  /** Records the kind, and hides the value if its schema has no use for that kind. */
  setKind(kind: number): void {
    this.kind = kind
    this.fits = !this.shape || !!(this.shape.kinds & kind)
    this.isHidden ||= !this.fits
  }

  /** Whether its members can be fields. */
  get isContainer(): boolean {
    return this.fits && !!(this.kind & CONTAINER)
  }

  /** The value so far, which will never change. Only the open path is copied. */
  get snapshot(): unknown {
    if (this.text) return this.text.value
    if (!this.isOpen) return this.shown
    let slot: Slot = this
    while (slot.child && !slot.cached) slot = slot.child
    for (let inner: unknown; ; slot = slot.parent as Slot) {
      if (!slot.cached && slot.kind & CONTAINER && !slot.isHidden) slot.cached = slot.#copy(inner)
      inner = slot.cached ?? slot.text?.value
      if (slot === this) return inner
    }
  }

  /** A copy of this container, with `inner` in its open child's place. */
  #copy(inner: unknown): unknown {
    if (inner === undefined) return copyOf(this.shown)
    const { key } = this.child as Slot
    if (this.template) return fillTemplate(this.template, this.size, key, inner)
    this.template = templateOf(this.shown as Container, key, inner)
    return this.template
  }

  /** The slot at `key`, for a field that is asked for late. A closed one is made afresh. */
  find(key: Key): Slot | undefined {
    if (!this.isContainer) return
    if (this.child && `${this.child.key}` === `${key}`) return this.child.#counted()
    const raw = memberOf(this.raw, key)
    if (raw === undefined) return
    const slot = new Slot(undefined, key, this.shape?.member(key, this.raw))
    slot.isOpen = false
    slot.raw = raw
    slot.shown = memberOf(this.shown, key)
    slot.kind = kindOf(raw)
    // A union may have narrowed since, so the snapshot tells whether it fitted then.
    slot.fits = kindOf(slot.shown) === slot.kind
    if (slot.kind === ARRAY) slot.size = (raw as unknown[]).length
    return slot.#counted()
  }

  /** This slot, with an object's size made exact: a duplicate key counts once. */
  #counted(): this {
    if (this.kind === OBJECT) {
      const { child } = this
      const raw = this.raw as Container
      this.size = Object.keys(raw).length + +(!!child && !Object.hasOwn(raw, child.key))
    }
    return this
  }
}
