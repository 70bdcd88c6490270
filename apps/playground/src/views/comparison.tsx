import type { ReactNode } from 'react'
import type { Trace } from '../playback/trace.ts'
import { useReadings } from '../playback/use-readings.ts'
import { Panel } from '../shell/panel.tsx'
import { Switch } from '../shell/switch.tsx'

interface Props {
  trace: Trace
  flashes: boolean
  onFlash(flashes: boolean): void
}

/** How many values each way of drawing the same stream has rendered. */
export function Comparison({ trace, flashes, onFlash }: Props): ReactNode {
  const { byField, whole } = useReadings(trace).renders
  const share = (count: number): number => (100 * count) / Math.max(byField, whole, 1)
  const sides = { 'By field': byField, 'Whole object': whole }
  return (
    <Panel
      title="Renders"
      className="comparison"
      tools={<Switch label="Flash each one" isOn={flashes} onChange={onFlash} />}
    >
      <dl>
        {Object.entries(sides).map(([name, count]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd style={{ backgroundSize: `${share(count)}% 6px, 100% 6px` }}>
              {count.toLocaleString('en')}
            </dd>
          </div>
        ))}
      </dl>
      <p className="hint">Values rendered, counted as React commits them.</p>
    </Panel>
  )
}
