import { schedule, unschedule } from './frame.ts'

/** A value that a framework can read and subscribe to. */
export interface Store<T> {
  get(): T
  subscribe(listener: () => void): () => void
}

/** A field or a turn. */
type Watchable = Pick<Store<unknown>, 'subscribe'>

/**
 * Gives each field one store of what `select` takes from it. The store moves on only at a frame,
 * and all readers share it, so a component that renders between frames agrees with the others.
 */
export function storePerField<F extends Watchable, T extends object>(
  select: (field: F) => T,
): (field: F) => Store<T> {
  const stores = new WeakMap<F, Store<T>>()
  return (field) => {
    if (!stores.has(field)) stores.set(field, createStore(field, select))
    return stores.get(field) as Store<T>
  }
}

function createStore<F extends Watchable, T extends object>(
  field: F,
  select: (field: F) => T,
): Store<T> {
  const listeners = new Set<() => void>()
  let snapshot: T | undefined
  let stale = true
  let unsubscribe: () => void

  function publish(): void {
    stale = true
    for (const listener of listeners) listener()
  }

  return {
    get(): T {
      if (stale) {
        const next = select(field)
        for (const key in next) if (!snapshot || next[key] !== snapshot[key]) snapshot = next
        // With no listener, nothing would tell us of the next change.
        stale = !listeners.size
      }
      return snapshot as T
    },
    subscribe(listener): () => void {
      if (!listeners.size) unsubscribe = field.subscribe(() => schedule(publish))
      listeners.add(listener)
      return () => {
        listeners.delete(listener)
        if (listeners.size) return
        unsubscribe()
        unschedule(publish)
        stale = true
      }
    },
  }
}
