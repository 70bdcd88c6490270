import {
  type AnyOptions,
  asFailure,
  createSession,
  type Result,
  storePerField,
  type UseStreamedObjectOptions,
} from '@fieldstream/view'
import type { FieldStatus, Schema, Stream, StreamError, StreamOf } from 'fieldstream'
import { useEffect, useInsertionEffect, useState } from 'react'
import { useStore } from '../store/use-store.ts'
import { useIdleStream } from './use-idle-stream.ts'
import { useTextStream } from './use-text-stream.ts'
import { useTrackedValue } from './use-tracked-value.ts'

/** What `useStreamedObject` returns. `status === 'complete'` narrows `result`. */
export type StreamedObject<
  S extends Schema | undefined = undefined,
  Placeholders extends boolean = false,
  Input = unknown,
> = {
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
} & (
  | { readonly status: 'complete'; readonly result: Result<S> }
  | { readonly status: Exclude<'idle' | FieldStatus, 'complete'>; readonly result: undefined }
)

const outcomeStore = /* @__PURE__ */ storePerField(({ status, error }: Stream) => ({
  status,
  error,
}))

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
  const [cleared, setCleared] = useState<Stream>()
  const [session] = useState(() => createSession(options, setCleared))
  // Before every other kind of effect, so that a child's `submit` sees this render's options.
  useInsertionEffect(() => {
    session.options = options
  })

  const requested = useStore(session)
  const [fed, peek] = useTextStream(options)
  useEffect(() => fed && session.adopt(fed), [session, fed])

  const current = fed && fed !== cleared ? fed : requested
  const idle = useIdleStream(options, !current)
  const stream = current ?? idle
  const { status, error } = useStore(outcomeStore(stream))
  const readValue = useTrackedValue(stream)
  const isComplete = status === 'complete'
  const isLoading = !!current && !isComplete && !error
  return {
    stream,
    get object(): unknown {
      return stream === fed && isLoading ? peek() : readValue()
    },
    // A settled `done()` carries its value, so finished text has a result on the first render.
    result: isComplete ? (stream.done() as { value?: unknown }).value : undefined,
    status: current ? status : 'idle',
    error: asFailure(error),
    isLoading,
    submit: session.submit,
    stop: session.stop,
    clear: session.clear,
  } as StreamedObject
}
