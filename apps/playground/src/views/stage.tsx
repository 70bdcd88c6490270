import { type ReactNode, useState, useSyncExternalStore } from 'react'
import { Controls } from '../playback/controls.tsx'
import type { Player } from '../playback/player.ts'
import { Splitter } from '../shell/splitter.tsx'
import type { Work } from '../storage/work.ts'
import { Comparison } from './comparison.tsx'
import { FieldTree } from './field-tree.tsx'
import { RawText } from './raw-text.tsx'
import { Rendered } from './rendered.tsx'
import { StreamOutcome } from './stream-outcome.tsx'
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
          mode={state.mode}
          length={state.recording.text.length}
          work={work}
          onEdit={onEdit}
        />
        <StreamOutcome state={state} onCoerce={() => onEdit({ coerces: true })} />
      </div>
      <RawText trace={trace} />
      <Splitter label="Width of the raw text" name="raw" edge="right" />
      <Rendered state={state} flashes={flashes} />
      <FieldTree trace={trace} />
      <Splitter label="Width of the fields" name="tree" edge="left" />
      <Waterfall
        state={state}
        pace={work.pace}
        isReversed={work.isReversed}
        onReverse={(isReversed) => onEdit({ isReversed })}
      />
      <Splitter label="Height of the waterfall" name="waterfall" edge="top" />
      <Comparison trace={trace} flashes={flashes} onFlash={setFlashes} />
    </div>
  )
}
