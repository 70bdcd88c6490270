import type { Issue } from '../errors/stream-error.ts'
import { memberOf } from '../json/container.ts'
import { OBJECT } from '../json/kind.ts'
import { type Key, type Path, type PathInput, toPath } from '../json/path.ts'
import type { Shape } from '../schema/shape.ts'
import {
  after,
  type Eventually,
  type Verdict,
  validateShape,
  validationError,
} from '../schema/validate.ts'
import type { Slot } from '../tree/slot.ts'
import type { Tree } from '../tree/tree.ts'
import type { AnyField, FieldStatus } from './field.ts'
import { deltasOf, isSettled, itemsOf } from './iterators.ts'

interface Subscription {
  listener: (() => void) | undefined
  readonly hearsGrowth: boolean
}

const NO_ISSUES: readonly Issue[] = []
/** The verdict on a field whose schema hangs on what the rest of a union turns out to be. */
const UNDECIDED: Verdict = { issues: NO_ISSUES }

/**
 * A `Field`. One exists only for a path that was asked for. It stores no status or value: both are
 * worked out from its slot when read, so a field made late agrees with one made early.
 */
export class FieldNode implements AnyField {
  readonly tree: Tree
  readonly path: Path
  slot: Slot | undefined
  children: Record<Key, FieldNode> | undefined
  /** How often the value has started again. */
  restarts = 0

  readonly #parent: FieldNode | undefined
  readonly #key: Key
  /** Replaced rather than changed, so that a listener may subscribe or leave while it is called. */
  #subscriptions: Subscription[] = []
  /** Some listener wants to hear of growth, and not only of the status. */
  #isWatched = false
  #isQueued = false
  #isTouched = false
  #isInDoubt = false
  // What the listeners last saw, of the things that change without a `touch`.
  #lastState: string | undefined
  #lastPlaceholder: unknown
  #verdict: Eventually<Verdict> | undefined
  /** The whole's issues that lie in this field. */
  #landed: Issue[] | undefined
  #done: Promise<unknown> | undefined

  constructor(tree: Tree, parent?: FieldNode, key: Key = '') {
    this.tree = tree
    this.path = parent ? [...parent.path, key] : []
    this.#parent = parent
    this.#key = key
    this.slot = parent?.slot?.find(key)
    if (this.slot) this.slot.field = this
  }

  get status(): FieldStatus {
    const { slot } = this
    const { error, verdict } = this.tree
    if (this.#landed) return 'invalid'
    if (this.#parent ? this.#isClosed : verdict) {
      // Every part of a valid whole is valid.
      const own = verdict && !error ? verdict : this.#validate()
      if (own instanceof Promise) {
        if (error?.code !== 'aborted') return slot ? 'streaming' : 'pending'
      } else if (own !== UNDECIDED) return own.issues ? 'invalid' : slot ? 'complete' : 'absent'
    }
    return error ? 'interrupted' : slot ? 'streaming' : 'pending'
  }

  get value(): unknown {
    this.tree.clock++
    const value = this.slot?.snapshot
    return value === undefined ? this.#placeholder : value
  }

  get size(): number {
    return this.slot?.fits ? this.slot.size : 0
  }

  get issues(): readonly Issue[] {
    if (this.status !== 'invalid') return NO_ISSUES
    return this.#landed ?? ((this.#verdict as Verdict).issues as Issue[])
  }

  get shape(): Shape | undefined {
    const parent = this.#parent
    return parent ? parent.shape?.member(this.#key, parent.slot?.raw) : this.tree.shape
  }

  get isRequired(): boolean {
    const parent = this.#parent
    return !parent || !!parent.shape?.requires(this.#key, parent.slot?.raw)
  }

  get #placeholder(): unknown {
    const parent = this.#parent
    if (!parent) return this.tree.placeholder
    return memberOf(
      parent.slot?.isContainer ? this.tree.blankOf(parent.slot) : parent.#placeholder,
      this.#key,
    )
  }

  /** Whether nothing more can come that would change the verdict. */
  get #isClosed(): boolean {
    const { slot } = this
    const parent = this.#parent
    if (parent && slot) return !slot.isOpen || !slot.fits
    if (parent) return this.tree.isOpaque ? !!this.tree.verdict : parent.#isClosed
    // A root such as `[1]` or `"Sure"` may yet prove to be prose before the answer.
    const isAnswer = slot?.kind === OBJECT && slot.fits && !slot.mayBeProse
    return !!this.tree.verdict || (isAnswer && !slot.isOpen)
  }

  field(path: PathInput): FieldNode {
    let node: FieldNode = this
    for (const key of toPath(path)) {
      node.children ??= Object.create(null) as Record<Key, FieldNode>
      node = node.children[key] ??= new FieldNode(this.tree, node, key)
    }
    return node
  }

  readonly subscribe = (listener: () => void): (() => void) => this.listen(listener, true)

  /** `subscribe`, where the listener may do without the writes that leave the status as it was. */
  listen(listener: () => void, hearsGrowth: boolean): () => void {
    const subscription: Subscription = { listener, hearsGrowth }
    if (!this.#subscriptions[0]) this.#look()
    this.#setSubscriptions([...this.#subscriptions, subscription])
    this.tree.clock++
    return () => {
      subscription.listener = undefined
      this.#setSubscriptions(this.#subscriptions.filter((each) => each.listener))
    }
  }

  #setSubscriptions(subscriptions: Subscription[]): void {
    this.#subscriptions = subscriptions
    this.#isWatched = subscriptions.some((each) => each.hearsGrowth)
  }

  done(): Promise<unknown> {
    this.#done ??= this.output()
    return this.#done
  }

  /** `done()` for the present value, even where an earlier one has settled it. */
  output(): Promise<unknown> {
    let resolve: (value: unknown) => void
    let reject: (reason: unknown) => void
    const promise = new Promise((...settle) => ([resolve, reject] = settle))
    promise.catch(() => {})
    // React's `use()` reads a promise that carries its outcome without suspending first.
    const check = (): void => {
      const { status } = this
      if (!isSettled(this)) return
      unsubscribe()
      if (status === 'complete' || status === 'absent') {
        after(this.#validate(), (verdict) => {
          const value = verdict.issues ? this.slot?.raw : verdict.value
          Object.assign(promise, { status: 'fulfilled', value })
          resolve(value)
        })
      } else {
        const isOwn = status === 'invalid' && this.#parent
        const reason = isOwn ? validationError(this.issues) : this.tree.error
        Object.assign(promise, { status: 'rejected', reason })
        reject(reason)
      }
    }
    const unsubscribe = this.listen(check, false)
    check()
    return promise
  }

  deltas(): AsyncIterable<string> {
    return deltasOf(this)
  }

  items(options?: { skipInvalid?: boolean }): AsyncIterable<unknown> {
    return itemsOf(this, options?.skipInvalid)
  }

  /** The verdict on a closed field, worked out when it is first wanted. */
  #validate(): Eventually<Verdict> {
    const parent = this.#parent
    const known = (!parent && this.tree.verdict) || this.#verdict
    if (known) return known
    if (!this.slot && this.tree.isOpaque) {
      return { value: this.path.reduce(memberOf, this.tree.verdict?.value) }
    }
    const verdict: Eventually<Verdict> =
      !parent || this.slot || parent.slot?.isContainer
        ? this.#judge(this.shape)
        : after(parent.#validate(), (outer) =>
            outer.issues ? outer : { value: memberOf(outer.value, this.#key) },
          )
    this.#verdict = verdict
    if (verdict instanceof Promise) {
      verdict.then((settled) => {
        if (this.#verdict !== verdict) return
        this.#verdict = settled
        this.#doubt()
        this.tree.flush()
      })
    }
    return verdict
  }

  /** The verdict of the field's own schema. A pass by its only schema needs no weighing. */
  #judge(shape: Shape | undefined): Eventually<Verdict> {
    return after(validateShape(shape, this.slot?.raw, this.path), (own) =>
      own.issues || shape?.validators[1] ? this.#weigh(own) : own,
    )
  }

  /** Sets a field's own verdict against the union that it lies in, where another branch may hold. */
  #weigh(own: Verdict): Eventually<Verdict> {
    const asSent = { value: this.slot?.raw }
    let union = this.#parent
    while (union && !union.shape?.isAmbiguous(union.slot?.raw)) union = union.#parent
    if (own.issues && !this.slot && union !== this.#parent && !this.isRequired) return asSent
    if (union?.slot?.isOpen) return UNDECIDED
    if (!union || !own.issues) return own
    return after(union.#validate(), (outer) =>
      outer === UNDECIDED ? outer : outer.issues ? own : asSent,
    )
  }

  /** Hands each of the whole's issues to the fields along its path. */
  land(issues: readonly Issue[]): void {
    this.#landed = []
    for (const issue of issues) {
      let node: FieldNode = this
      for (const key of [undefined, ...issue.path]) {
        if (key !== undefined) node = node.field([key])
        node.#landed ??= []
        node.#landed.push(issue)
      }
    }
  }

  /** Binds the field to a new slot. If it had one, all that was below it is dropped. */
  attach(slot: Slot | undefined): void {
    if (this.slot) {
      this.#walk(true, (node) => {
        if (node.slot) {
          node.restarts++
          node.touch()
        }
        node.slot = node.#verdict = undefined
      })
    }
    this.slot = slot
    if (slot) slot.field = this
    this.#doubt()
  }

  /** Notes that the value or the size has changed. */
  touch(): void {
    if (!this.#isWatched) return
    this.#isTouched = true
    this.#enqueue()
  }

  /** Drops the verdicts here and in the fields below that have not begun, or else `everywhere`. */
  recheck(everywhere?: boolean): void {
    this.#walk(everywhere, (node) => {
      node.#verdict = undefined
    })
  }

  /** Notes that the stream has settled, and with it this field and all below. */
  settle(): void {
    this.#walk(true)
  }

  #walk(entersBegun: boolean | undefined, visit?: (node: FieldNode) => void): void {
    const nodes: FieldNode[] = [this]
    for (const node of nodes) {
      visit?.(node)
      node.#doubt()
      for (const key in node.children) {
        const child = node.children[key] as FieldNode
        if (entersBegun || !child.slot) nodes.push(child)
      }
    }
  }

  /** Has the status looked at again, if anyone listens. */
  #doubt(): void {
    if (!this.#subscriptions.length) return
    this.#isInDoubt = true
    this.#enqueue()
  }

  #enqueue(): void {
    if (this.#isQueued) return
    this.#isQueued = true
    this.tree.enqueue(this)
  }

  /** Whether the status, the issues or the placeholder differ from the last look. */
  #look(): boolean {
    const { status } = this
    const state = status === 'invalid' ? JSON.stringify(this.issues) : status
    const placeholder = this.tree.hasPlaceholders ? this.#placeholder : undefined
    const differs = state !== this.#lastState || placeholder !== this.#lastPlaceholder
    this.#lastState = state
    this.#lastPlaceholder = placeholder
    return differs
  }

  /** Calls the listeners, if anything did change. */
  notify(): void {
    const hasChanged = (this.#isInDoubt && this.#look()) || this.#isTouched
    this.#isQueued = this.#isTouched = this.#isInDoubt = false
    if (!hasChanged) return
    const subscriptions = this.#subscriptions
    for (let i = 0; i < subscriptions.length; i++) {
      try {
        const { listener } = subscriptions[i] as Subscription
        listener?.()
      } catch (error) {
        console.error(error)
      }
    }
  }
}
