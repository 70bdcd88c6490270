/**
 * The order in which a container's members first showed, and the same for each of them. A host's
 * own order will not do: integer keys sort first, and a schema reorders the final value.
 */
export interface MemberOrder extends Map<string, MemberOrder> {
  /** How many of the last members came together, in an order that is lost. */
  unordered?: number
}

const HALF_A_PAIR = /[\ud800-\udbff]$/
const INTEGER = /^\d+$/

/**
 * As much JSON as a partial `value` is sure to begin with, so that each call extends the last.
 * While `isOpen`, the last member may be half written: a string there is left unclosed, and any
 * other scalar is left out.
 */
export function toOpenJson(value: unknown, order: MemberOrder, isOpen: boolean): string {
  if (typeof value !== 'object' || !value || value instanceof Date) {
    if (!isOpen) return JSON.stringify(value) ?? 'null'
    return typeof value === 'string'
      ? JSON.stringify(value.replace(HALF_A_PAIR, '')).slice(0, -1)
      : ''
  }
  const members = value as Record<string, unknown>
  const isList = Array.isArray(value)
  const keys = new Set(Object.keys(members).filter((key) => isList || members[key] !== undefined))

  const added = [...keys].filter((key) => !order.has(key))
  for (const key of added) order.set(key, new Map())
  if (added.length) {
    const isLost = !isList && added.length > 1 && INTEGER.test(added[0] as string)
    order.unordered = isLost ? added.length : 0
  }

  const present = [...order].filter(([key]) => keys.has(key))
  const openAt = isOpen ? present.length - (order.unordered || 1) : present.length
  const written = present.slice(0, openAt + 1).map(([key, inner], index) => {
    // Any of the unordered members may be the one that is half written.
    if (index === openAt && order.unordered) return ''
    const json = toOpenJson(members[key], inner, index === openAt)
    return isList ? json : `${JSON.stringify(key)}:${json}`
  })
  const [opener, closer] = isList ? '[]' : '{}'
  return `${opener}${written.join()}${isOpen ? '' : closer}`
}
