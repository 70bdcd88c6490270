import { parseTurn, type TurnOptions } from 'fieldstream'
import { useEffect, useState } from 'react'
import type { Capture } from '../output/read-output.ts'
import type { Pace } from './pace.ts'
import { eventsOfTurn } from './turn-events.ts'
import { TurnPlayer } from './turn-player.ts'

/** A player that plays `capture` as a turn, once that has been read. */
export function useTurnPlayer(
  capture: Capture,
  options: TurnOptions,
  { chunk, speed }: Pace,
): TurnPlayer | undefined {
  const [player, setPlayer] = useState<TurnPlayer>()

  useEffect(() => {
    let isCurrent = true
    const turn = parseTurn(capture, options)
    const load = (): void => {
      if (isCurrent) setPlayer(new TurnPlayer(eventsOfTurn(turn.toJSON(), chunk), options))
    }
    turn.done().then(load, load)
    return () => {
      isCurrent = false
    }
  }, [capture, options, chunk])

  useEffect(() => player?.setSpeed(speed), [player, speed])
  useEffect(() => {
    void player?.play()
    return () => player?.pause()
  }, [player])
  return player
}
