import type { Schema } from 'fieldstream'
import { useEffect, useState } from 'react'
import { withFaults } from '../output/faults.ts'
import { type Part, partsOf } from '../output/read-output.ts'
import { reversed } from '../output/reverse.ts'
import type { Work } from '../storage/work.ts'
import { Player } from './player.ts'
import { transport } from './transport.ts'

/** A player that always holds the work's output, and the parts of that output to choose from. */
export function usePlayer(
  { output, part, faults, isReversed, pace }: Work,
  schema: Schema | undefined,
): { player: Player; parts: readonly Part[] } {
  const [player] = useState(() => new Player(transport, pace))
  const [read, setRead] = useState<{ output?: string; parts: Part[] }>({ parts: [] })

  useEffect(() => {
    let isCurrent = true
    player.leaveLive()
    partsOf(output).then((parts) => isCurrent && setRead({ output, parts }))
    return () => {
      isCurrent = false
    }
  }, [player, output])

  const chosen = read.output === output ? (read.parts[part] ?? read.parts[0]) : undefined
  useEffect(() => player.setPace(pace), [player, pace])
  useEffect(() => {
    if (chosen) player.load(withFaults(isReversed ? reversed(chosen) : chosen, faults), schema)
  }, [player, chosen, isReversed, faults, schema])

  return { player, parts: read.parts }
}
