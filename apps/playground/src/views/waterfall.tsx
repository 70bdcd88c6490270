import { memo, type ReactNode, useMemo, useState } from 'react'
import { clockOf, type Pace } from '../playback/pace.ts'
import type { PlayerState } from '../playback/player.ts'
import type { Moment, Row } from '../playback/trace.ts'
import { useReadings } from '../playback/use-readings.ts'
import { Panel, Scroller } from '../shell/panel.tsx'
import { Switch } from '../shell/switch.tsx'
import { FieldName } from './field-tree.tsx'

const format = (seconds?: number): string =>
  seconds === undefined ? '' : `${seconds.toFixed(2)} s`

interface BarProps {
  row: Row
  from: number | undefined
  to: number | undefined
  total: number
}

const Bar = memo(function Bar({ row, from, to, total }: BarProps): ReactNode {
  const share = (seconds: number): string => `${(100 * seconds) / total}%`
  return (
    <tr data-path={row.field.path.join('.')}>
      <FieldName row={row} />
      <td className="track">
        {from !== undefined && to !== undefined && (
          <div
            className={row.status}
            style={{ marginLeft: share(from), width: share(to - from) }}
          />
        )}
      </td>
      <td>{format(from)}</td>
      <td>{row.ended && format(to)}</td>
    </tr>
  )
})

interface Props {
  state: PlayerState
  pace: Pace
  isReversed: boolean
  onReverse(isReversed: boolean): void
}

/** When each field began and ended: as measured for a live model, else at the chosen pace. */
export function Waterfall({ state, pace, isReversed, onReverse }: Props): ReactNode {
  const { trace, recording, isLive } = state
  const { rows, now, firstContent } = useReadings(trace)
  const [showsNested, setShowsNested] = useState(false)
  const clock = useMemo(() => clockOf(recording.text, pace), [recording, pace])
  const timeOf = (moment?: Moment): number | undefined =>
    moment && (isLive ? moment.seconds : clock(moment.offset))
  const total = (isLive ? now.seconds : clock(recording.text.length)) || 1
  const shown = rows.slice(1).filter(({ field }) => showsNested || field.path.length === 1)

  return (
    <Panel
      title="Waterfall"
      className="waterfall"
      tools={
        <>
          <Switch label="Nested fields" isOn={showsNested} onChange={setShowsNested} />
          <Switch label="Reverse the order" isOn={isReversed} onChange={onReverse} />
        </>
      }
    >
      <Scroller>
        <table>
          <thead>
            <tr>
              <th scope="col">Path</th>
              <th scope="col">
                First content <b>{format(timeOf(firstContent)) || '…'}</b>, whole answer{' '}
                <b>{format(timeOf(rows[0]?.ended)) || '…'}</b>
              </th>
              <th scope="col">Began</th>
              <th scope="col">Ended</th>
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <Bar
                key={JSON.stringify(row.field.path)}
                row={row}
                from={timeOf(row.began)}
                to={row.began && timeOf(row.ended ?? now)}
                total={total}
              />
            ))}
          </tbody>
        </table>
      </Scroller>
    </Panel>
  )
}
