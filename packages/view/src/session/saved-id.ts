// Storage can be missing, forbidden or full. The answer then only fails to outlive a reload.

/** The 1 is the version of what is stored: the stream's id, as it is. */
const itemName = (key: string): string => `fieldstream:resume:1:${key}`

/** The id of the unfinished stream that was saved under `key`. */
export function savedId(key: string | undefined): string | undefined {
  try {
    return (key !== undefined && sessionStorage.getItem(itemName(key))) || undefined
  } catch {
    return undefined
  }
}

/** Saves `id` under `key`, or with no id forgets what was saved. */
export function saveId(key: string | undefined, id?: string): void {
  if (key === undefined) return
  try {
    if (id) sessionStorage.setItem(itemName(key), id)
    else sessionStorage.removeItem(itemName(key))
  } catch {}
}
