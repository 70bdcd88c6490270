import { parseStream, type Source, type Stream, type StreamError } from 'fieldstream'
import type { Store } from '../store/field-store.ts'
import { flush } from '../store/frame.ts'
import type { AnyOptions, ApiInput } from './options.ts'
import { post, toBody } from './post.ts'

/**
 * The requests of one `useStreamedObject`, as a store of the newest one's stream. It is not React
 * state, which an async form action would hold back until the action had ended.
 */
export interface Session extends Store<Stream | undefined> {
  /** The options of the latest commit. */
  options: AnyOptions
  /** Makes `stream` the one that `stop` stops, and reports its end to the callbacks. */
  adopt(stream: Stream): void
  submit(input?: unknown): Stream
  stop(): void
  clear(): void
}

/** `error`, unless the stream was stopped on purpose. */
export function asFailure(error: StreamError | undefined): StreamError | undefined {
  return error?.code === 'aborted' ? undefined : error
}

/** A session with no request yet. `onClear` is told when the stream of `text` is cleared. */
export function createSession(
  options: AnyOptions,
  onClear: (stream: Stream | undefined) => void,
): Session {
  let requested: Stream | undefined
  let running: Stream | undefined
  let notify: (() => void) | undefined
  let unmounted = false

  function show(stream?: Stream): void {
    session.stop()
    requested = stream
    notify?.()
  }

  const session: Session = {
    options,
    get: () => requested,

    subscribe(listener): () => void {
      notify = listener
      unmounted = false
      return () => {
        unmounted = true
        // StrictMode unmounts and mounts again in one go, and the request must outlive that.
        queueMicrotask(() => unmounted && requested?.abort())
      }
    },

    adopt(stream): void {
      if (stream === running) return
      running?.abort()
      running = stream
      const done = stream.done()
      // First, so that the end shows together with whatever the callbacks and `await` go on to do.
      done.then(flush, flush)
      done.then(
        (result) => session.options.onFinish?.(result),
        (error) => asFailure(error) && session.options.onError?.(error),
      )
    },

    submit(input): Stream {
      const { options } = session
      if (options.api === undefined && !options.source) {
        throw new TypeError('submit() needs the `api` or the `source` option.')
      }
      const body = options.source ? undefined : toBody(input)
      const request = new AbortController()
      const { signal } = request
      function send(): Source {
        if (unmounted) stream.abort()
        if (stream.error) throw stream.error
        return options.source
          ? options.source(input, { signal })
          : post(options as ApiInput, body, signal)
      }
      // Sent a microtask later, so that of StrictMode's two submits only the second goes out.
      const stream: Stream = parseStream(Promise.resolve().then(send), options)
      stream.subscribe(() => stream.error && request.abort())
      show(stream)
      session.adopt(stream)
      return stream
    },

    stop(): void {
      running?.abort()
      // What a person asked for shows at once, not a frame later.
      flush()
    },

    clear(): void {
      if (session.options.text !== undefined) onClear(running)
      show()
    },
  }
  return session
}
