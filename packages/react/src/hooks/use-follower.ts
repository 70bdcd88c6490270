import {
  type AnyOptions,
  flush,
  nextStep,
  type ObjectCore,
  type Step,
  takeStep,
} from '@fieldstream/view'
import { useEffect, useInsertionEffect, useState } from 'react'

/**
 * This render's step of the `text` or `value` option, if there is one. A new stream is filled during
 * the render, which is safe because nothing listens to it yet. One in use is written to only after a
 * commit, so a render that React discards leaves no trace.
 */
export function useFollower(core: ObjectCore, options: AnyOptions): Step | undefined {
  const [kept, keep] = useState(() => nextStep(core, options)?.follower)
  const step = nextStep(core, options, kept)
  const follower = step?.follower
  if (follower !== kept) keep(follower)

  useEffect(() => {
    if (!step || step.follower.done) return
    takeStep(step)
    if (step.done) flush()
  })

  // Unlike other effects, this one is not undone by StrictMode or a hidden <Activity>. It must not
  // set state, as a listener might, hence the microtask.
  useInsertionEffect(() => () => follower && queueMicrotask(follower.stream.abort), [follower])

  return step
}
