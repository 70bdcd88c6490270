import { useStreamedField } from 'fieldstream/react'
import { memo, type ReactNode } from 'react'
import type { Trace } from '../playback/trace.ts'
import { Counted } from './counted.tsx'

function draw(value: unknown, onCommit: () => void): ReactNode {
  if (value === undefined) return null
  if (!(value instanceof Object)) return <Counted onCommit={onCommit}>{`${value}`}</Counted>
  const entries = Object.entries(value)
  if (Array.isArray(value)) {
    return (
      <ul data-fieldstream="items">
        {entries.map(([index, item]) => (
          <li key={index}>{draw(item, onCommit)}</li>
        ))}
      </ul>
    )
  }
  return (
    <dl data-fieldstream="members">
      {entries.map(([key, member]) => (
        <div key={key}>
          <dt>{key}</dt>
          <dd>{draw(member, onCommit)}</dd>
        </div>
      ))}
    </dl>
  )
}

/** The usual way: one component reads the whole partial object, and draws all of it each time. */
export const WholeObject = memo(function WholeObject({ trace }: { trace: Trace }): ReactNode {
  const { value } = useStreamedField(trace.stream)
  return draw(value, () => trace.countWhole())
})
