import { parseStream } from 'fieldstream'
import { type ReactNode, useEffect, useState } from 'react'
import type { PlayerState } from '../playback/player.ts'
import { useReadings } from '../playback/use-readings.ts'
import { Outcome } from './outcome.tsx'

interface Props {
  state: PlayerState
  onCoerce(): void
}

/** How the player's stream stands. It offers `coerce` for a failure, if that has been seen to help. */
export function StreamOutcome({ state: { trace, options }, onCoerce }: Props): ReactNode {
  const { rows, error, text } = useReadings(trace)
  const [mendable, setMendable] = useState<unknown>()

  useEffect(() => {
    const isReadingFault = ['validation', 'no-json'].includes(`${error?.code}`)
    if (!isReadingFault || !options.schema || options.coerce) return
    parseStream([text], { ...options, coerce: true })
      .done()
      .then(
        () => setMendable(error),
        () => {},
      )
  }, [error, text, options])

  return (
    <Outcome status={rows[0]?.status} error={error} isChecked={!!options.schema}>
      {mendable === error && (
        <button type="button" onClick={onCoerce}>
          Mend it with coerce
        </button>
      )}
    </Outcome>
  )
}
