import { useLayoutEffect } from 'react'
import type { Player } from './player.ts'

/**
 * Calls `draw` with the player's position, now and whenever it moves, which can be thousands of
 * times a second: too often to render for.
 */
export function usePosition(player: Player, draw: (position: number) => void): void {
  useLayoutEffect(() => {
    const update = (): void => draw(player.position)
    update()
    return player.subscribe(update)
  }, [player, draw])
}
