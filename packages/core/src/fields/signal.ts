import type { FieldNode } from './field-node.ts'

interface Subscription {
  listener: (() => void) | undefined
  readonly hearsGrowth: boolean
}

/** One field's listeners, and whether a write has given them anything to hear. */
export class Signal {
  readonly #field: FieldNode
  /** Replaced rather than changed, so that a listener may subscribe or leave while it is called. */
  #subscriptions: Subscription[] = []
  /** Some listener wants to hear of growth, and not only of the status. */
  #isGrowthHeard = false
  #isQueued = false
  #hasGrown = false
  #isStatusStale = false
  // What the listeners last saw, of the things that change without growing.
  #lastStatus: string | undefined
  #lastStandIn: unknown

  constructor(field: FieldNode) {
    this.#field = field
  }

  /** Returns the function that ends the subscription. */
  add(listener: () => void, hearsGrowth: boolean): () => void {
    const subscription: Subscription = { listener, hearsGrowth }
    if (!this.#subscriptions.length) this.#readStatus()
    this.#setSubscriptions([...this.#subscriptions, subscription])
    return () => {
      subscription.listener = undefined
      this.#setSubscriptions(this.#subscriptions.filter((each) => each.listener))
    }
  }

  #setSubscriptions(subscriptions: Subscription[]): void {
    this.#subscriptions = subscriptions
    this.#isGrowthHeard = subscriptions.some((each) => each.hearsGrowth)
  }

  /** The value or the size has changed. */
  markGrown(): void {
    if (!this.#isGrowthHeard) return
    this.#hasGrown = true
    this.#enqueue()
  }

  /** The status may have changed. It is worked out only at the end of the write. */
  markStatusStale(): void {
    if (!this.#subscriptions.length) return
    this.#isStatusStale = true
    this.#enqueue()
  }

  #enqueue(): void {
    if (this.#isQueued) return
    this.#isQueued = true
    this.#field.scope.notifier.enqueue(this)
  }

  /** Returns whether the status, the issues or the placeholder differ from the last reading. */
  #readStatus(): boolean {
    const { status, issues, standIn } = this.#field
    const state = status === 'invalid' ? JSON.stringify(issues) : status
    const differs = state !== this.#lastStatus || standIn !== this.#lastStandIn
    this.#lastStatus = state
    this.#lastStandIn = standIn
    return differs
  }

  /** Calls the listeners, if anything did change. */
  notify(): void {
    const hasChanged = (this.#isStatusStale && this.#readStatus()) || this.#hasGrown
    this.#isQueued = this.#hasGrown = this.#isStatusStale = false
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
