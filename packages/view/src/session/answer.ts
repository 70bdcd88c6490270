import type { FieldStatus, Source, Stream, StreamError } from 'fieldstream'
import type { FollowingCore } from '../follow/follower.ts'
import { idleFields } from '../store/field-state.ts'
import { storePerField } from '../store/field-store.ts'
import type { Endpoint } from './endpoint.ts'
import type { AnyOptions } from './options.ts'

/** What a stream and a turn have in common. */
export interface Answer {
  readonly status: FieldStatus
  readonly error: StreamError | undefined
  abort(): void
  subscribe(listener: () => void): () => void
  done(): Promise<unknown>
}

/** The core's functions for one kind of answer. An entry chooses them, and pays for no others. */
export interface Core<A extends Answer> {
  create(options: AnyOptions): A
  parse(source: Source, options: AnyOptions): A
  createEndpoint(onReconnecting: (is: boolean) => void): Endpoint
}

/** The core's functions for an object, which may follow a host's `text` or `value`. */
export type ObjectCore = FollowingCore & Core<Stream>

/** An empty answer that stands in before the first `submit`. */
export function createIdle<A extends Answer>(core: Core<A>, options: AnyOptions): A {
  const idle: A & { answer?: object } = core.create({ ...options, signal: undefined })
  idleFields.add(idle).add(idle.answer ?? idle)
  return idle
}

/** `error`, unless the answer was stopped on purpose. */
export function asFailure(error: StreamError | undefined): StreamError | undefined {
  return error?.code === 'aborted' ? undefined : error
}

/** Changes when an answer begins and when it ends, and not with its tokens. */
export const progressStore = /* @__PURE__ */ storePerField((answer: Answer) => {
  const status = idleFields.has(answer) ? 'idle' : answer.status
  return {
    status,
    error: asFailure(answer.error),
    isLoading: status !== 'idle' && status !== 'complete' && !answer.error,
    // A settled `done()` carries its value, so finished text has a result on the first render.
    result: status === 'complete' ? (answer.done() as { value?: unknown }).value : undefined,
  }
})
