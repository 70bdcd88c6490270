import type { Signal } from './signal.ts'

/** Gathers the signals that a write has raised, and calls their listeners at its end. */
export class Notifier {
  // A queue that is never shrunk, so that a write allocates nothing for it.
  readonly #queue: Signal[] = []
  #queued = 0
  #notified = 0

  enqueue(signal: Signal): void {
    this.#queue[this.#queued++] = signal
  }

  /** One of the listeners may write again, and so flush again. */
  flush(): void {
    while (this.#notified < this.#queued) this.#queue[this.#notified++]?.notify()
    this.#notified = this.#queued = 0
  }
}
