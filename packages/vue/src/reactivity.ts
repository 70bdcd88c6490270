import type { Bound, Reactivity } from '@fieldstream/view'
import {
  computed,
  getCurrentInstance,
  onMounted,
  onScopeDispose,
  shallowRef,
  triggerRef,
  watch,
  watchEffect,
} from 'vue'

/** Vue's effects, which end with the scope that made them. */
export const reactivity: Reactivity = {
  watch: watchEffect,

  track(getStore) {
    const store = computed(getStore)
    const changed = shallowRef()
    watch(store, (now, _, onCleanup) => onCleanup(now.subscribe(() => triggerRef(changed))), {
      immediate: true,
      flush: 'sync',
    })
    return () => {
      void changed.value
      return store.value.get()
    }
  },

  own({ mount, unmount }) {
    // A scope of its own, such as a Pinia store's, is never mounted.
    if (getCurrentInstance()) onMounted(mount)
    else if (typeof document !== 'undefined') mount()
    onScopeDispose(unmount, true)
  },
}

/** A hook's reads as refs, so that its return value can be destructured. */
export function asRefs<Returned>({ reads, actions }: Bound): Returned {
  const refs = Object.entries(reads).map(([name, read]) => [name, computed(read)])
  return { ...Object.fromEntries(refs), ...actions }
}
