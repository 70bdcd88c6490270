const KEY = 'fieldstream.running.v1'
const QUIET_MS = 1000

let timer: ReturnType<typeof setTimeout> | undefined

function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage)
  } catch {
    // With no storage no schema is saved, so none can hang the next visit.
    return undefined
  }
}

function clear(): void {
  clearTimeout(timer)
  timer = undefined
  withStorage((storage) => storage.removeItem(KEY))
}

/**
 * Notes that a schema is about to run. The watchdog cannot stop a runaway regular expression, but
 * a page that hangs never takes this note down, and the next visit finds it.
 */
export function markRunning(): void {
  if (!timer) withStorage((storage) => storage.setItem(KEY, 'true'))
  clearTimeout(timer)
  timer = setTimeout(clear, QUIET_MS)
  addEventListener('pagehide', clear)
}

/** Whether the last visit ended while a schema was running. */
export function hasHung(): boolean {
  return !!withStorage((storage) => storage.getItem(KEY))
}

/** Forgets a hang, once the schema that caused it is gone or is run again. */
export const forgetHang = clear
