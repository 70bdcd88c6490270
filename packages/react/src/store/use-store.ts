import type { Store } from '@fieldstream/view'
import { useSyncExternalStore } from 'react'

/** Reads a store, and re-renders when its value changes. */
export function useStore<T>({ subscribe, get }: Store<T>): T {
  return useSyncExternalStore(subscribe, get, get)
}
