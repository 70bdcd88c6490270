import { type AnyOptions, idleFields } from '@fieldstream/view'
import { createStream, type Stream } from 'fieldstream'
import { useState } from 'react'

interface Idle {
  stream: Stream
  schema: unknown
  /** `trial` while a new schema is put to the test, and `inline` once one has failed it. */
  phase?: 'trial' | 'inline'
}

function createIdle(options: AnyOptions): Idle {
  const stream = createStream({ ...options, signal: undefined })
  idleFields.add(stream)
  return { stream, schema: options.schema }
}

/**
 * The empty stream that stands in for an answer. It follows a new schema, but not one that is
 * written inline and so is new each time. Running the render again tells the two apart.
 */
export function useIdleStream(options: AnyOptions, isShown: boolean): Stream {
  const [idle, setIdle] = useState(() => createIdle(options))
  const { schema } = options
  if (idle.phase === 'trial') {
    // This state was made earlier in the same render, so nothing else has seen it.
    if (schema === idle.schema) Object.assign(idle, createIdle(options), { phase: undefined })
    else idle.phase = 'inline'
  } else if (isShown && !idle.phase && schema !== idle.schema) {
    setIdle({ ...idle, schema, phase: 'trial' })
  }
  return idle.stream
}
