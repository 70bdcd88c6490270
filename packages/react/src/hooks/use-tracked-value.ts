import { type Store, stateStore } from '@fieldstream/view'
import type { AnyField } from 'fieldstream'
import { useMemo } from 'react'
import { useStore } from '../store/use-store.ts'

const UNCHANGED = {}

function track(field: AnyField): Store<unknown> & { read(): unknown } {
  const { get, subscribe } = stateStore(field)
  let first: { value: unknown } | undefined
  return {
    subscribe,
    // The first read comes after React took its snapshot, and must not itself look like a change.
    get: () => (first && first.value !== get().value ? get().value : UNCHANGED),
    read(): unknown {
      first ??= get()
      return get().value
    },
  }
}

/** A function that reads a field's value. Until it is called, changes cause no render. */
export function useTrackedValue(field: AnyField): () => unknown {
  const tracker = useMemo(() => track(field), [field])
  useStore(tracker)
  return tracker.read
}
