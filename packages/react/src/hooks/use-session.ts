import {
  type Answer,
  type AnyOptions,
  type Core,
  createSession,
  type Session,
} from '@fieldstream/view'
import { useEffect, useInsertionEffect, useRef, useState } from 'react'

/** A session that lasts as long as the component, and sees the options of its latest commit. */
export function useSession<A extends Answer>(core: Core<A>, options: AnyOptions): Session<A> {
  const latest = useRef(options)
  // Before every other kind of effect, so that a child's `submit` sees this render's options.
  useInsertionEffect(() => {
    latest.current = options
  })
  const [session] = useState(() => createSession(core, () => latest.current))
  useEffect(() => {
    session.mount()
    return session.unmount
  }, [session])
  return session
}
