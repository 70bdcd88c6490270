import {
  createStream,
  type FieldStatus,
  type Schema,
  type Stream,
  type StreamError,
  type StreamOf,
} from 'fieldstream'
import { useEffect, useInsertionEffect, useState } from 'react'
import { idleFields } from '../store/field-state.ts'
import { storePerField, useStore } from '../store/field-store.ts'
import type { AnyOptions, Result, UseStreamedObjectOptions } from './options.ts'
import { asFailure, createSession } from './session.ts'
import { useTextStream } from './use-text-stream.ts'
import { useTrackedValue } from './use-tracked-value.ts'

/** What `useStreamedObject` returns. */
export interface StreamedObject<
  S extends Schema | undefined = undefined,
  Placeholders extends boolean = false,
  Input = unknown,
> {
  /** The current answer, to give to components as `from`. An empty stream while `idle`. */
  readonly stream: StreamOf<S, Placeholders>
  /** The partial value. A component that reads it re-renders as it grows. */
  readonly object: StreamOf<S, Placeholders>['value']
  /** The validated output, once `status` is `complete`. */
  readonly result: Result<S> | undefined
  /** `idle` before the first `submit` and after `clear`; otherwise the stream's status. */
  readonly status: 'idle' | FieldStatus
  /** Why the answer failed. Stopping it is not a failure. */
  readonly error: StreamError | undefined
  /** Whether an answer is on its way. */
  readonly isLoading: boolean
  /** Aborts a running request, starts a new one and returns its stream. */
  readonly submit: (
    ...input: undefined extends Input ? [input?: Input] : [input: Input]
  ) => StreamOf<S, Placeholders>
  /** Closes the connection and keeps what arrived. */
  readonly stop: () => void
  /** Stops, and goes back to `idle`. */
  readonly clear: () => void
}

const outcomeStore = /* @__PURE__ */ storePerField(({ status, error }: Stream) => ({
  status,
  error,
}))

function createIdleStream(options: AnyOptions): Stream {
  const stream = createStream({ ...options, signal: undefined })
  idleFields.add(stream)
  return stream
}

/**
 * Streams an object from an endpoint (`api`), a function (`source`) or a growing string (`text`).
 * The component re-renders only when the status changes, unless it reads `object`: hand `stream`
 * to `useStreamedField` or a component, and each field re-renders by itself.
 */
export function useStreamedObject<
  S extends Schema | undefined = undefined,
  Placeholders extends boolean = false,
  Input = unknown,
>(options: UseStreamedObjectOptions<S, Placeholders, Input>): StreamedObject<S, Placeholders, Input>
export function useStreamedObject(options: AnyOptions): StreamedObject {
  const [session] = useState(() => createSession(options))
  const [idle] = useState(() => createIdleStream(options))
  // Before every other kind of effect, so that a child's `submit` sees this render's options.
  useInsertionEffect(() => {
    session.options = options
  })

  const requested = useStore(session)
  const fed = useTextStream(options)
  useEffect(() => fed && session.adopt(fed), [session, fed])

  const stream = fed ?? requested ?? idle
  const { status, error } = useStore(outcomeStore(stream))
  const readValue = useTrackedValue(stream)
  const isIdle = stream === idle
  const isComplete = status === 'complete'
  return {
    stream,
    get object(): unknown {
      return readValue()
    },
    // A settled `done()` carries its value, so finished text has a result on the first render.
    result: isComplete ? (stream.done() as { value?: unknown }).value : undefined,
    status: isIdle ? 'idle' : status,
    error: asFailure(error),
    isLoading: !(isIdle || isComplete || error),
    submit: session.submit,
    stop: session.stop,
    clear: session.clear,
  }
}
