import type { StreamOptions } from 'fieldstream'
import { useEffect, useState } from 'react'
import { withFaults } from '../output/faults.ts'
import { type Capture, type Part, partsOf, turnIn } from '../output/read-output.ts'
import { reversed } from '../output/reverse.ts'
import type { Work } from '../storage/work.ts'
import { Player } from './player.ts'
import { transport } from './transport.ts'

/** What there is to play in an output. */
interface Contents {
  readonly output?: string
  readonly parts: readonly Part[]
  /** The output, if it is a turn of several parts. */
  readonly turn?: Capture | undefined
}

/** A player that always holds the work's output, and what else there is to choose from in that. */
export function usePlayer(
  { output, part, faults, isReversed, pace }: Work,
  options: StreamOptions,
): Contents & { player: Player } {
  const [player] = useState(() => new Player(transport, pace))
  const [read, setRead] = useState<Contents>({ parts: [] })

  useEffect(() => {
    let isCurrent = true
    player.leaveLive()
    Promise.all([partsOf(output), turnIn(output)]).then(
      ([parts, turn]) => isCurrent && setRead({ output, parts, turn }),
    )
    return () => {
      isCurrent = false
    }
  }, [player, output])

  const chosen = read.output === output ? (read.parts[part] ?? read.parts[0]) : undefined
  useEffect(() => player.setPace(pace), [player, pace])
  useEffect(() => {
    if (chosen) player.load(withFaults(isReversed ? reversed(chosen) : chosen, faults), options)
  }, [player, chosen, isReversed, faults, options])

  return { player, ...read }
}
