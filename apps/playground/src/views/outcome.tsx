import type { ReactNode } from 'react'
import type { Trace } from '../playback/trace.ts'
import { useReadings } from '../playback/use-readings.ts'

/** The stream's status, and its error if it has one. */
export function Outcome({ trace }: { trace: Trace }): ReactNode {
  const { rows, error } = useReadings(trace)
  const status = rows[0]?.status
  return (
    <div className="outcome" role="status">
      <span className={`status ${status}`}>{status}</span>
      {error && (
        <p>
          <code>{error.code}</code> {error.message}
        </p>
      )}
    </div>
  )
}
