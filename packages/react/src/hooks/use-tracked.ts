import type { Store } from '@fieldstream/view'
import { useMemo } from 'react'
import { useStore } from '../store/use-store.ts'

const UNCHANGED = {}

function track<T>({ get, subscribe }: Store<{ value: T }>): Store<unknown> & { read(): T } {
  let first: { value: T } | undefined
  return {
    subscribe,
    // The first read comes after React took its snapshot, and must not itself look like a change.
    get: () => (first && first.value !== get().value ? get().value : UNCHANGED),
    read(): T {
      first ??= get()
      return get().value
    },
  }
}

/** A function that reads the `value` in a store. Until it is called, changes cause no render. */
export function useTracked<T>(store: Store<{ value: T }>): () => T {
  const tracker = useMemo(() => track(store), [store])
  useStore(tracker)
  return tracker.read
}
