/** One operation of a JSON Patch (RFC 6902). */
export interface Operation {
  op: string
  path: string
  from?: string
  value?: unknown
}

const stepsOf = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'))

const memberOf = (parent: unknown, key: string): unknown =>
  Object.hasOwn(Object(parent), key) ? Object(parent)[key] : undefined

/** A copy of `target` with one member added, replaced or removed. Other branches are shared. */
function edit(target: unknown, [key, ...rest]: string[], op: string, value?: unknown): unknown {
  if (key === undefined) return value
  const isLast = rest.length === 0
  const member = edit(memberOf(target, key), rest, op, value)
  const isRemoved = isLast && op === 'remove'
  if (!Array.isArray(target)) {
    const copy = { ...Object(target), [key]: member }
    if (isRemoved) delete copy[key]
    return copy
  }
  const index = key === '-' ? target.length : Number(key)
  const after = target.slice(isLast && op === 'add' ? index : index + 1)
  return [...target.slice(0, index), ...(isRemoved ? [] : [member]), ...after]
}

/** `document` after `operations`, which leave it as it was. */
export function applyPatch(document: unknown, operations: readonly Operation[]): unknown {
  return operations.reduce((before, { op, path, from, value }) => {
    if (op === 'test') return before
    if (from === undefined) return edit(before, stepsOf(path), op, value)
    const taken = stepsOf(from).reduce(memberOf, before)
    const rest = op === 'move' ? edit(before, stepsOf(from), 'remove') : before
    return edit(rest, stepsOf(path), 'add', taken)
  }, document)
}
