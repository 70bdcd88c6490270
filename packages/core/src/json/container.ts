import type { Key } from './path.ts'

/** A JSON object or array. */
export type Container = Record<Key, unknown>

/** A member as JSON sees it: nothing inherited, and no `length` on arrays. */
export function memberOf(container: unknown, key: Key): unknown {
  const isData = typeof container === 'object' && !(key === 'length' && Array.isArray(container))
  return isData && container && Object.hasOwn(container, key)
    ? (container as Container)[key]
    : undefined
}

/** Sets a member as `JSON.parse` does: `__proto__` is a key like any other. */
export function setMember(container: Container, key: Key, value: unknown): void {
  if (key !== '__proto__') container[key] = value
  else Object.defineProperties(container, Object.getOwnPropertyDescriptors({ [key]: value }))
}

/** A shallow copy. */
export function copyOf(container: unknown): Container {
  return (Array.isArray(container) ? container.slice() : { ...(container as object) }) as Container
}

/** A copy that shares no array or plain object with `value`. */
export function deepCopyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(deepCopyOf)
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, deepCopyOf(member)]))
}
