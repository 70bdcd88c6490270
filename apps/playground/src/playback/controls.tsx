import { type ReactNode, useRef } from 'react'
import { Icon } from '../shell/icon.tsx'
import { Switch } from '../shell/switch.tsx'
import type { Work } from '../storage/work.ts'
import type { Pace } from './pace.ts'
import type { PlayerState } from './player.ts'
import { type Tape, usePosition } from './use-position.ts'

const SPEEDS = [5, 30, 100, 500, 5000]
const CHUNKS: Pace['chunk'][] = ['token', 1, 4, 16, 64, 256]
const ACTIONS = { playing: 'Pause', paused: 'Play', ended: 'Replay', live: 'Stop' } as const

interface Props {
  player: Tape
  mode: PlayerState['mode']
  /** The last position. */
  length: number
  work: Work
  onEdit(changes: Partial<Work>): void
}

/** Play, pause, step, scrub, speed, chunk size and `coerce`. */
export function Controls({ player, mode, length, work, onEdit }: Props): ReactNode {
  const { pace, coerces } = work
  const onPace = (pace: Pace): void => onEdit({ pace })
  const isRunning = mode === 'playing' || mode === 'live'
  const scrubber = useRef<HTMLInputElement>(null)
  usePosition(player, (position) => {
    if (scrubber.current) scrubber.current.value = `${position}`
  })

  return (
    <section className="controls" aria-label="Playback">
      <button
        type="button"
        className="round primary"
        aria-label={ACTIONS[mode]}
        title={ACTIONS[mode]}
        onClick={() => (isRunning ? player.pause() : player.play())}
      >
        <Icon name={ACTIONS[mode]} />
      </button>
      <button
        type="button"
        className="round"
        aria-label="Step"
        title="Step one chunk"
        disabled={mode === 'live'}
        onClick={() => player.step()}
      >
        <Icon name="Step" />
      </button>
      <input
        ref={scrubber}
        type="range"
        aria-label="Position"
        max={length}
        disabled={mode === 'live'}
        onInput={(event) => player.seek(event.currentTarget.valueAsNumber)}
      />
      <label>
        Speed
        <select
          value={pace.speed}
          onChange={({ target }) => onPace({ ...pace, speed: Number(target.value) })}
        >
          {[...new Set([...SPEEDS, pace.speed])].map((speed) => (
            <option key={speed} value={speed}>
              {speed} / s
            </option>
          ))}
        </select>
      </label>
      <label>
        Chunk size
        <select
          value={pace.chunk}
          onChange={({ target }) => onPace({ ...pace, chunk: Number(target.value) || 'token' })}
        >
          {[...new Set([...CHUNKS, pace.chunk])].map((chunk) => (
            <option key={chunk} value={chunk}>
              {chunk === 'token' ? 'Token' : chunk === 1 ? '1 char' : `${chunk} chars`}
            </option>
          ))}
        </select>
      </label>
      <Switch label="coerce" isOn={coerces} onChange={(coerces) => onEdit({ coerces })} />
    </section>
  )
}
