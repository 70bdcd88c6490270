import { type ReactNode, useState, useSyncExternalStore } from 'react'
import { Controls } from '../playback/controls.tsx'
import type { Player } from '../playback/player.ts'
import type { Work } from '../storage/work.ts'
import { Comparison } from './comparison.tsx'
import { FieldTree } from './field-tree.tsx'
import { Outcome } from './outcome.tsx'
import { RawText } from './raw-text.tsx'
import { Rendered } from './rendered.tsx'
import { Waterfall } from './waterfall.tsx'

interface Props {
  player: Player
  work: Work
  onEdit(changes: Partial<Work>): void
}

/** The player's controls, and every view of its stream. */
export function Stage({ player, work, onEdit }: Props): ReactNode {
  const state = useSyncExternalStore(player.subscribe, () => player.state)
  const [flashes, setFlashes] = useState(false)
  const { trace } = state
  return (
    <div className="stage">
      <div className="deck">
        <Controls
          player={player}
          state={state}
          pace={work.pace}
          onPace={(pace) => onEdit({ pace })}
        />
        <Outcome trace={trace} />
      </div>
      <RawText trace={trace} />
      <Rendered state={state} flashes={flashes} />
      <FieldTree trace={trace} />
      <Waterfall
        state={state}
        pace={work.pace}
        isReversed={work.isReversed}
        onReverse={(isReversed) => onEdit({ isReversed })}
      />
      <Comparison trace={trace} flashes={flashes} onFlash={setFlashes} />
    </div>
  )
}
