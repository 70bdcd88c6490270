import { useLayoutEffect } from 'react'
import type { Player } from './player.ts'

/** What the controls need of a player. */
export type Tape = Pick<Player, 'position' | 'subscribe' | 'play' | 'pause' | 'step' | 'seek'>

/**
 * Calls `draw` with the player's position, now and whenever it moves, which can be thousands of
 * times a second: too often to render for.
 */
export function usePosition(player: Tape, draw: (position: number) => void): void {
  useLayoutEffect(() => {
    const update = (): void => draw(player.position)
    update()
    return player.subscribe(update)
  }, [player, draw])
}
