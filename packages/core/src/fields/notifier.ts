import type { ChangeClock } from '../tree/change-clock.ts'
import type { Signal } from './signal.ts'

/** Gathers the signals that a write has raised, and calls their listeners at its end. */
export class Notifier {
  readonly #clock: ChangeClock
  // A queue that is never shrunk, so that a write allocates nothing for it.
  readonly #queue: Signal[] = []
  #queued = 0
  #notified = 0

  constructor(clock: ChangeClock) {
    this.#clock = clock
  }

  enqueue(signal: Signal): void {
    this.#queue[this.#queued++] = signal
  }

  /** One of the listeners may write again, and so flush again. */
  flush(): void {
    if (!this.#queued) return
    this.#clock.tick()
    while (this.#notified < this.#queued) this.#queue[this.#notified++]?.notify()
    this.#notified = this.#queued = 0
  }
}
