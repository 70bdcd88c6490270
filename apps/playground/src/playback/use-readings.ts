import { useSyncExternalStore } from 'react'
import type { Readings, Trace } from './trace.ts'

/** A trace's readings, frame by frame. */
export function useReadings(trace: Trace): Readings {
  return useSyncExternalStore(trace.subscribe, () => trace.readings)
}
