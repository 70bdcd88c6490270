import type { Slot } from './slot.ts'

/**
 * Tells a slot and its ancestors that they have changed, once for each time that someone has looked.
 * So a write that nobody watches does not even walk the open path.
 */
export class ChangeClock {
  #now = 0

  /** Someone has read a value or been told of a change, so the next one is news again. */
  tick(): void {
    this.#now++
  }

  markChanged(start: Slot | undefined): void {
    let slot = start
    for (; slot !== undefined && slot.changedAt !== this.#now && !slot.isHidden; slot = slot.parent) {
      slot.changedAt = this.#now
      slot.cached = undefined
      slot.watcher?.markChanged()
    }
  }
}
