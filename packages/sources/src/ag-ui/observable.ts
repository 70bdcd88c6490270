/** What is used of an RxJS `Observable`, such as an AG-UI agent's `run()` returns. */
export interface Subscribable {
  subscribe(observer: {
    next(event: object): void
    error(error: unknown): void
    complete(): void
  }): { unsubscribe(): void }
}

/** The events of `observable`. Cancelling the stream unsubscribes. */
export function toStream(observable: Subscribable): ReadableStream<object> {
  let subscription: { unsubscribe(): void }
  let failed: { error: unknown } | undefined
  // Failing a stream empties it, so a failure waits until the events before it have been read.
  const failOnceEmpty = (controller: ReadableStreamDefaultController): void => {
    if (failed && controller.desiredSize === 0) controller.error(failed.error)
  }
  return new ReadableStream(
    {
      start(controller) {
        subscription = observable.subscribe({
          next: (event) => controller.enqueue(event),
          complete: () => controller.close(),
          error(error) {
            failed = { error }
            failOnceEmpty(controller)
          },
        })
      },
      pull: failOnceEmpty,
      cancel: () => subscription.unsubscribe(),
    },
    { highWaterMark: 0 },
  )
}
