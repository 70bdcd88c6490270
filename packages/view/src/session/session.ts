import type { Source } from 'fieldstream'
import { refuseSerialised } from '../store/field-state.ts'
import type { Store } from '../store/field-store.ts'
import { flush } from '../store/frame.ts'
import { type Answer, asFailure, type Core } from './answer.ts'
import { toBody } from './endpoint.ts'
import type { AnyOptions } from './options.ts'

/** What a session shows. */
export interface SessionState<A> {
  /** The newest request's answer, unless it was cleared. */
  readonly answer?: A | undefined
  /** The answer that `clear` put away. */
  readonly cleared?: A | undefined
  /** Whether the connection was lost when last heard of. It says nothing once the answer has ended. */
  readonly isReconnecting?: boolean
}

/**
 * The requests of one hook. It is a store and not a framework's own state, which React's async
 * form actions would hold back until the action had ended.
 */
export interface Session<A> extends Store<SessionState<A>> {
  /** Says that the owner is on the page: reads `initial`, or picks up what `resume` saved. */
  mount(): void
  /** Says that the owner has left. Its request is closed, but a resumable route is not stopped. */
  unmount(): void
  /** Makes `answer` the one that `stop` stops, and reports its end to the callbacks. */
  adopt(answer: A): void
  /** Shows `state`, for an answer that no request made. */
  publish(state: SessionState<A>): void
  submit(input?: unknown): A
  stop(): void
  clear(): void
}

type Open<A> = (signal: AbortSignal, answer: A) => Source

/** A readable gives its bytes only once, so a later mount reads the first one's answer instead. */
const firstReadings = /* @__PURE__ */ new WeakMap<object, Answer>()

function openInitial(initial: Source, answer: Answer): Source {
  if (typeof initial !== 'object') return initial
  const first = firstReadings.get(initial)
  if (!first) firstReadings.set(initial, answer)
  return (first as Source | undefined) ?? initial
}

/** A session that waits to read the `initial` option, or else has no request yet. */
export function createSession<A extends Answer>(
  core: Core<A>,
  getOptions: () => AnyOptions,
): Session<A> {
  const listeners = new Set<() => void>()
  const endpoint = core.createEndpoint((isReconnecting) => publish({ ...state, isReconnecting }))
  let state: SessionState<A> = {}
  let running: A | undefined
  let presence: 'new' | 'mounted' | 'leaving' | 'gone' = 'new'
  let onMount: (() => void) | undefined

  function publish(next: SessionState<A>): void {
    state = next
    for (const listener of listeners) listener()
  }

  function adopt(answer: A): void {
    if (answer === running) return
    running?.abort()
    running = answer
    const done = answer.done()
    // First, so that the end shows together with whatever the callbacks and `await` go on to do.
    done.then(flush, flush)
    const isHeard = (): boolean => presence !== 'gone' || answer !== lasting
    done.then(
      (result) => isHeard() && getOptions().onFinish?.(result as never),
      (error) => isHeard() && asFailure(error) && getOptions().onError?.(error),
    )
  }

  /** An answer whose source is opened once `ready`, unless it has been stopped by then. */
  function read(open: Open<A>, ready: Promise<void>): A {
    const request = new AbortController()
    const source = ready.then(() => {
      if (presence === 'gone') answer.abort()
      if (answer.error) throw answer.error
      return open(request.signal, answer)
    })
    const answer = core.parse(source.then(refuseSerialised), getOptions())
    answer.subscribe(() => {
      if (answer === running) endpoint.follow?.(answer)
      if (answer.error) request.abort()
    })
    adopt(answer)
    return answer
  }

  function replace(open: Open<A>): A {
    stop()
    // Opened a microtask later, so that of StrictMode's two submits only the second goes out.
    const answer = read(open, Promise.resolve())
    publish({ answer })
    return answer
  }

  function stop(): void {
    endpoint.stop?.(getOptions())
    running?.abort()
    // What a person asked for shows at once, not a frame later.
    flush()
  }

  function leave(): void {
    if (presence !== 'leaving') return
    presence = 'gone'
    endpoint.detach?.()
    if (state.answer !== lasting) state.answer?.abort()
  }

  const { initial } = getOptions()
  if (initial !== undefined) {
    const mounted = new Promise<void>((resolve) => {
      onMount = resolve
    })
    state = { answer: read((_, answer) => openInitial(initial, answer), mounted) }
  }
  /** A readable cannot be asked for again, so it is read on for an owner that may come back. */
  const lasting = Object(initial).getReader && state.answer

  return {
    get: () => state,

    subscribe(listener): () => void {
      listeners.add(listener)
      return () => listeners.delete(listener)
    },

    mount(): void {
      const saved = presence !== 'leaving' && endpoint.findSaved?.(getOptions())
      presence = 'mounted'
      if (saved) replace(saved)
      onMount?.()
    },

    unmount(): void {
      presence = 'leaving'
      // StrictMode unmounts and mounts again in one go, and the request must outlive that.
      queueMicrotask(leave)
    },

    submit(input): A {
      const options = getOptions()
      const { source } = options
      if (source) return replace((signal) => source(input as never, { signal }))
      if (options.api === undefined) {
        throw new TypeError('submit() needs the `api` or the `source` option.')
      }
      const body = toBody(input)
      return replace((signal) => endpoint.open(options, { body, signal }))
    },

    clear(): void {
      stop()
      publish({ cleared: running })
    },

    publish,
    adopt,
    stop,
  }
}
