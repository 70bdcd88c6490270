/**
 * `value` with its own keys in camel case, as an SDK spells what is snake case on the wire. It goes
 * one level down, because a tool's arguments must stay as they are.
 */
export function camelKeys<T extends object>(value: T | null | undefined): Partial<T> {
  const entries = Object.entries(value ?? {}).map(([key, member]) => [
    key.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase()),
    member,
  ])
  return Object.fromEntries(entries)
}
