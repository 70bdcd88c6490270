import type { Bound, Reactivity, Store } from '@fieldstream/view'
import { onDestroy, onMount } from 'svelte'
import { createSubscriber } from 'svelte/reactivity'
import { toStore } from 'svelte/store'

const subscribers = /* @__PURE__ */ new WeakMap<Store<unknown>, () => void>()

/** A store tells its listeners when it may have changed, and Svelte would not check that it has. */
function onChange(store: Store<unknown>, update: () => void): () => void {
  let last = store.get()
  return store.subscribe(() => {
    if (last === store.get()) return
    last = store.get()
    update()
  })
}

/** Svelte's effects, reached through its runtime alone, so that this file needs no compiler. */
export const reactivity: Reactivity = {
  // `toStore` runs its function in an effect for as long as someone subscribes.
  watch: (task) => onDestroy(toStore(task).subscribe(() => {})),

  track: (getStore) => () => {
    const store = getStore()
    const subscribe =
      subscribers.get(store) ?? createSubscriber((update) => onChange(store, update))
    subscribers.set(store, subscribe)
    subscribe()
    return store.get()
  },

  own({ mount, unmount }) {
    onMount(mount)
    onDestroy(unmount)
  },
}

/** A hook's reads as getters, which an effect or a template tracks. */
export function asGetters<Returned>({ reads, actions }: Bound): Returned {
  const getters = Object.entries(reads).map(([name, get]) => [name, { get, enumerable: true }])
  return Object.defineProperties({ ...actions }, Object.fromEntries(getters)) as Returned
}
