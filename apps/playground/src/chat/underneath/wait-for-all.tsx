import { type ReactNode, useSyncExternalStore } from 'react'
import type { ChatTurn } from '../tools.ts'

/** Shows a spinner until the turn is over, as an interface does that waits to parse whole JSON. */
export function WaitForAll({ turn, children }: { turn: ChatTurn; children: ReactNode }): ReactNode {
  const status = useSyncExternalStore(turn.subscribe, () => turn.status)
  const isOver = status === 'complete' || status === 'interrupted'
  return (
    <div className="wait-for-all">
      {isOver ? children : <p className="spinner hint">Waiting for the whole turn…</p>}
    </div>
  )
}
