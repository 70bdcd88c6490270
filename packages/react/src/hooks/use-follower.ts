import {
  type AnyOptions,
  type Core,
  type Follower,
  flush,
  nextStep,
  takeStep,
} from '@fieldstream/view'
import type { Stream, Writer } from 'fieldstream'
import { useEffect, useInsertionEffect, useState } from 'react'

/** For each follower, a copy that nothing listens to, and that may therefore run ahead of the commit. */
const copiesAhead = /* @__PURE__ */ new WeakMap<Follower, Follower>()

/**
 * The stream of the `text` or `value` option, if there is one, and a function that gives this
 * render's value without a second render. A new stream is filled during the render, which is safe
 * because nothing listens to it yet. One in use is written to only after a commit, so a render that
 * React discards leaves no trace.
 */
export function useFollower(
  { create }: Core<Stream, Stream & Writer>,
  options: AnyOptions,
): [stream: Stream | undefined, peek: () => unknown] {
  const [kept, keep] = useState(() => nextStep(create, options)?.follower)
  const step = nextStep(create, options, kept)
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

  function peek(): unknown {
    if (!step) return undefined
    const textSoFar = {
      ...step.follower.options,
      signal: undefined,
      value: undefined,
      text: step.text,
      done: false,
    }
    const ahead = nextStep(create, textSoFar, copiesAhead.get(step.follower)) as typeof step
    copiesAhead.set(step.follower, ahead.follower)
    takeStep(ahead)
    return ahead.follower.stream.value
  }

  return [follower?.stream, peek]
}
