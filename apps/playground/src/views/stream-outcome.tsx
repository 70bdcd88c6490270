import type { ReactNode } from 'react'
import type { PlayerState } from '../playback/player.ts'
import { useReadings } from '../playback/use-readings.ts'
import { Outcome } from './outcome.tsx'

/** How the player's stream stands. */
export function StreamOutcome({ state }: { state: PlayerState }): ReactNode {
  const { rows, error } = useReadings(state.trace)
  return <Outcome status={rows[0]?.status} error={error} isChecked={!!state.schema} />
}
