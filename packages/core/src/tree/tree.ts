import type { Budget } from '../errors/budget.ts'
import type { StreamError } from '../errors/stream-error.ts'
import type { FieldNode } from '../fields/field-node.ts'
import { type Container, copyOf, memberOf, setMember } from '../json/container.ts'
import type { GrowingText } from '../json/growing-text.ts'
import { ANY, ARRAY, CONTAINER, kindOf, STRING } from '../json/kind.ts'
import type { Key } from '../json/path.ts'
import { type Branch, type Shape, shapeOf } from '../schema/shape.ts'
import type { Verdict } from '../schema/validate.ts'
import type { Schema, StreamOptions } from '../stream/stream.ts'
import type { Builder } from './builder.ts'
import { Slot } from './slot.ts'

/** Builds the value that the parser reads, and tells the fields that it changes. */
export class Tree implements Builder {
  /** The innermost open slot. Unset while no root is open. */
  top!: Slot
  root!: FieldNode
  readonly schema: Schema | undefined
  readonly shape: Shape | undefined
  /** The schema tells nothing of its parts, so only its verdict says which may be missing. */
  readonly isOpaque: boolean
  /** What the root shows before it begins. */
  readonly placeholder: unknown
  /** The whole's verdict, once the source has ended well. */
  verdict: Verdict | undefined
  error: StreamError | undefined

  readonly #budget: Budget
  readonly hasPlaceholders: boolean
  /**
   * Advances whenever someone has looked. A slot that is marked as changed at the present count
   * needs no marking again, so a write that nobody watches does not even walk the open path.
   */
  clock = 0
  // A queue that is never shrunk, so that a write allocates nothing for it.
  readonly #queue: FieldNode[] = []
  #queued = 0
  #notified = 0

  constructor({ schema, placeholders }: StreamOptions, budget: Budget) {
    this.schema = schema
    this.shape = schema && shapeOf(schema)
    this.isOpaque = !!schema && !this.shape
    this.#budget = budget
    this.hasPlaceholders = !!placeholders
    this.placeholder = placeholders ? this.shape?.placeholder(true) : undefined
  }

  /** The path of the innermost open slot. */
  get path(): Key[] {
    const path = []
    for (let slot = this.top; slot?.parent; slot = slot.parent) path.push(slot.key)
    return path.reverse()
  }

  get wanted(): number {
    return this.top.shape?.kinds ?? ANY
  }

  /** The root's slot, once it has begun. */
  get rootSlot(): Slot | undefined {
    return this.root.slot
  }

  openString(text: GrowingText): void {
    this.open(STRING, text)
  }

  restart(levels: number): void {
    let slot = this.top
    for (let level = 0; level < levels; level++) slot = slot.parent as Slot
    this.empty(slot)
  }

  retract(): void {}

  /** Begins the root, the next item, or the member `name`. */
  begin(name: string): Slot {
    const parent = this.top as Slot | undefined
    if (!parent) return this.#enter(new Slot(parent, name, this.shape), this.root)
    const isItem = parent.kind === ARRAY
    const key = isItem ? parent.size : name
    const field = parent.fits ? parent.field : undefined
    // Only a field needs the exact size, and `Slot.find` counts again for one that comes late.
    if (isItem || !field || !Object.hasOwn(parent.raw as Container, key)) {
      parent.size++
      field?.touch()
    }
    const shape = parent.isHidden ? undefined : parent.shape?.member(key, parent.raw)
    return this.#enter(new Slot(parent, key, shape), field?.children?.[key])
  }

  #enter(slot: Slot, field: FieldNode | undefined): Slot {
    if (slot.parent) slot.parent.child = slot
    field?.attach(slot)
    this.top = slot
    return slot
  }

  /** Makes the top slot a container, or a string that grows in `text`. */
  open(kind: number, text?: GrowingText): void {
    const slot = this.top
    if (!text) this.#budget.spend(slot.depth)
    slot.setKind(kind)
    const blank = this.blankOf(slot)
    if (text) {
      slot.raw = ''
      if (!slot.isHidden && !slot.shape?.isWhole) slot.text = text
    } else {
      slot.raw = kind === ARRAY ? [] : {}
      slot.shown = blank ? copyOf(blank) : slot.raw
    }
    if (blank || !slot.fits) slot.field?.recheck()
    // Opening on top of its own placeholder changes nothing that shows.
    if (blank !== undefined && blank === this.#shownInPlaceOf(slot))
      slot.cached = blank || undefined
    else if (!text || slot.text) this.#change(slot)
  }

  /** The placeholders that a slot starts with. */
  blankOf(slot: Slot): unknown {
    return this.hasPlaceholders && slot.fits ? slot.shape?.blank : undefined
  }

  #shownInPlaceOf({ parent, key }: Slot): unknown {
    return parent ? memberOf(parent.shown, key) : this.placeholder
  }

  /** Notes that the open string has grown. */
  grow(): void {
    if (this.top.text) this.#change(this.top)
  }

  /** Gives the top slot its whole scalar value. */
  set(value: unknown): void {
    const slot = this.top
    if (slot.shape && !slot.kind) slot.setKind(kindOf(value))
    slot.raw = slot.shown = value
    if (!slot.text) this.#change(slot)
  }

  /** Closes the top slot and puts its value into its parent. */
  close(): void {
    const slot = this.top
    const { parent, key, cached } = slot
    slot.isOpen = false
    slot.text = undefined
    if (slot.isHidden) slot.shown = undefined
    else if (slot.kind & CONTAINER && (cached || slot.kind === ARRAY)) {
      // A snapshot that is still true keeps its identity. A copied array sheds its spare room.
      const shown = cached ?? copyOf(slot.shown)
      if (slot.raw === slot.shown && !(cached && slot.shape)) slot.raw = shown
      slot.shown = shown
    }
    slot.field?.recheck(slot.shape?.isAmbiguous(slot.raw))
    this.top = parent as Slot
    if (!parent) return

    parent.child = parent.template = undefined
    if (slot.shown !== slot.raw && parent.shown === parent.raw) parent.shown = copyOf(parent.raw)
    const branches = parent.field && parent.shape?.narrow(parent.raw)
    setMember(parent.raw as Container, key, slot.raw)
    if (branches) this.#rejudge(parent, branches)
    if (parent.shown !== parent.raw) this.#show(slot, parent)
  }

  /** A member that narrows a union gives the members before it other schemas. */
  #rejudge({ field, shape, raw }: Slot, before: Branch[]): void {
    const after = shape?.narrow(raw)
    if (after?.length !== before.length || after[0] !== before[0]) field?.recheck(true)
  }

  /** Puts a closed slot into a parent whose snapshots differ from what was sent. */
  #show(slot: Slot, parent: Slot): void {
    const shown = parent.shown as Container
    const value = slot.isHidden ? memberOf(this.blankOf(parent), slot.key) : slot.shown
    // A misfit leaves a gap in an array, so that indexes never shift.
    const isItem = parent.kind === ARRAY
    if (slot.isHidden && (isItem || value !== memberOf(shown, slot.key))) this.#change(parent)
    if (isItem || value !== undefined) setMember(shown, slot.key, value)
    else delete shown[slot.key]
  }

  /** Drops all that an open slot holds, and begins it again. */
  empty(slot: Slot): void {
    if (!slot.kind) return
    const { parent, key, shape, field } = slot
    this.#change(slot)
    this.#enter(Object.assign(slot, new Slot(parent, key, shape)), field)
  }

  /** Opens the closed root again. Its values may have been handed out, so they are copied. */
  reopen(slot = this.root.slot as Slot): void {
    slot.isOpen = true
    slot.changedAt = -1
    slot.cached = slot.shown
    slot.raw = copyOf(slot.raw)
    slot.shown = copyOf(slot.shown)
    this.top = slot
    this.root.recheck(true)
  }

  /** Drops the root. */
  clear(): void {
    this.top = undefined as never
    this.root.attach(undefined)
  }

  #change(start: Slot): void {
    if (start.isHidden) return
    let slot: Slot | undefined = start
    for (; slot && slot.changedAt !== this.clock; slot = slot.parent) {
      slot.changedAt = this.clock
      slot.cached = undefined
      slot.field?.touch()
    }
  }

  /** Has `field` notified at the next flush. */
  enqueue(field: FieldNode): void {
    this.#queue[this.#queued++] = field
  }

  /** Ends a write by calling the listeners. One of them may write again. */
  flush(): void {
    if (!this.#queued) return
    this.clock++
    while (this.#notified < this.#queued) this.#queue[this.#notified++]?.notify()
    this.#notified = this.#queued = 0
  }
}
