import { type Answer, type AnyOptions, type Core, createIdle } from '@fieldstream/view'
import { useState } from 'react'

interface Idle<A> {
  answer: A
  schema: unknown
  /** `trial` while a new schema is put to the test, and `unstable` once one has failed it. */
  phase?: 'trial' | 'unstable' | undefined
}

/**
 * The empty answer that stands in for a real one. It follows a new schema, but not one that is
 * written inline and so is new each time. Running the render again tells the two apart.
 */
export function useIdle<A extends Answer>(core: Core<A>, options: AnyOptions, isShown: boolean): A {
  const { schema } = options
  const create = (): Idle<A> => ({ answer: createIdle(core, options), schema, phase: undefined })
  const [idle, setIdle] = useState(create)
  if (idle.phase === 'trial') {
    // This state was made earlier in the same render, so nothing else has seen it.
    if (schema === idle.schema) Object.assign(idle, create())
    else idle.phase = 'unstable'
  } else if (isShown && !idle.phase && schema !== idle.schema) {
    setIdle({ ...idle, schema, phase: 'trial' })
  }
  return idle.answer
}
