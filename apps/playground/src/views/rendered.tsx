import type { Stream } from 'fieldstream'
import { StreamingForm } from 'fieldstream/react'
import { type ReactNode, useMemo, useState } from 'react'
import type { PlayerState } from '../playback/player.ts'
import { Boundary } from '../shell/boundary.tsx'
import { Choice } from '../shell/choice.tsx'
import { Panel, Scroller } from '../shell/panel.tsx'
import { ByField } from './by-field.tsx'
import { LongOutput } from './long-output.tsx'
import { WholeObject } from './whole-object.tsx'

const VIEWS = ['By field', 'Whole object', 'Form'] as const
/** With more values than this, drawing the whole object in every frame would stall the page. */
const MAX_VALUES = 5000

function Form({ stream }: { stream: Stream }): ReactNode {
  const [submitted, setSubmitted] = useState<string>()
  return (
    <>
      <StreamingForm from={stream} onSubmit={(it) => setSubmitted(JSON.stringify(it, null, 2))} />
      <output>{submitted && <pre>{submitted}</pre>}</output>
    </>
  )
}

/** The UI that the stream fills. Both sides of the comparison stay mounted, and so keep counting. */
export function Rendered({ state, flashes }: { state: PlayerState; flashes: boolean }): ReactNode {
  const { take, trace, recording, mode } = state
  const [view, setView] = useState<(typeof VIEWS)[number]>('By field')
  const hasManyValues = useMemo(
    () => recording.text.split(',', MAX_VALUES).length === MAX_VALUES,
    [recording],
  )
  const isLong = hasManyValues && mode !== 'live'
  return (
    <Panel
      title="Rendered UI"
      className="rendered"
      tools={
        isLong ? (
          <span className="hint">
            Drawn with <code>long</code>; renders are not counted
          </span>
        ) : (
          <Choice label="View" options={VIEWS} value={view} onChange={setView} />
        )
      }
    >
      <Scroller>
        {isLong ? (
          <div key={take} className="page long">
            <Boundary>
              <LongOutput field={trace.stream} />
            </Boundary>
          </div>
        ) : (
          <div key={take} data-mode={mode} data-flash={flashes || undefined}>
            <Boundary>
              <div className="page by-field" hidden={view !== 'By field'}>
                <ByField trace={trace} />
              </div>
              <div className="page whole-object" hidden={view !== 'Whole object'}>
                <WholeObject trace={trace} />
              </div>
              {view === 'Form' && <Form stream={trace.stream} />}
            </Boundary>
          </div>
        )}
      </Scroller>
    </Panel>
  )
}
