import { ANY, ARRAY, CONTAINER, NULL, OBJECT, STRING } from '../json/kind.ts'
import type { Shape } from '../schema/shape.ts'
import { keyFor, keysOf } from './names.ts'
import { isEnum, readScalar } from './scalar.ts'
import type { Sent } from './sent.ts'

/**
 * How a value is to be read, as far as has been sent:
 * - `wait`: it is too early to tell.
 * - `hold`: it is an object, though it is too early to tell of which members.
 * - `as-sent`: as the kind that it is.
 * - `only-item`, `only-member`: as all that a list or an object holds.
 * - one of its entries: as that entry, since it is only a wrapper.
 */
export type Plan = 'wait' | 'hold' | 'as-sent' | 'only-item' | 'only-member' | Sent

/** Keys that are taken for a wrapper's at once. Any other must show more before it is. */
const WRAPPER_KEY =
  /^(\$.*|answer|arg(ument)?s|data|input|items|json|output|param(eter)?s|properties|response|results?|value)$/i
/** Keys that say that what they hold is not the answer. */
const DISCLAIMER =
  /^(err(or)?s?|exceptions?|fail(ed|ures?)?|warnings?|no[nt]?|except|exclude[ds]?|without|examples?)([^a-z]|$)/
/** Until a value closes, only this many entries are looked at, so that each costs the same. */
const GLANCE = 8

/** Chooses the plan for a value. `isFinal`: no more of it will come. */
export function planFor(sent: Sent, shape: Shape | undefined, isFinal: boolean): Plan {
  const { kind } = sent
  if (!kind) return 'wait'
  if (!shape || (kind !== OBJECT && shape.kinds & kind)) return 'as-sent'
  const wanted = shape.kinds & ~NULL
  const entries = isFinal ? sent.entries : sent.entries.slice(0, GLANCE)
  if (kind !== OBJECT) {
    if (kind === ARRAY) return wanted === OBJECT ? listAsObject(entries, shape, isFinal) : 'as-sent'
    return wanted === ARRAY ? scalarAsList(sent, shape.member(0, [])) : 'as-sent'
  }
  const plan = planForObject(entries, shape, isFinal)
  return typeof plan === 'object' && entries.some((entry) => disclaims(entry, plan))
    ? 'as-sent'
    : plan
}

function planForObject(entries: Sent[], shape: Shape, isFinal: boolean): Plan {
  const wanted = shape.kinds & ~NULL
  if (wanted & OBJECT) return objectAsObject(entries, shape, isFinal)
  if (wanted === ARRAY) return objectAsList(entries, shape.member(0, []), isFinal)
  return objectAsScalar(entries, shape, isFinal)
}

/** Whether a member shows that `inner` is not the answer: an error, or a rival under a wrapper's key. */
function disclaims(entry: Sent, inner: Sent): boolean {
  const { name, kind, value, entries } = entry
  const isFilled = !!value || entries.length > 0
  const words = name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase()
  if (DISCLAIMER.test(words)) return isFilled || entry === inner
  return entry !== inner && kind === inner.kind && isFilled && WRAPPER_KEY.test(name)
}

/** How many of an object's first members the schema has a use for. */
function usedMembers({ kind, entries }: Sent, shape: Shape | undefined): number {
  if (kind !== OBJECT || !shape) return 0
  return entries.slice(0, GLANCE).filter(({ name }) => keyFor(shape, name) !== undefined).length
}

/** An object with none of the schema's members may be a wrapper around the one that has them. */
function objectAsObject(entries: Sent[], shape: Shape, isFinal: boolean): Plan {
  const isItself = entries.some(({ name }) => keyFor(shape, name) !== undefined)
  if (isItself || !keysOf(shape).length) return 'as-sent'
  const [inner, rival] = entries.filter((entry) => usedMembers(entry, shape))
  if (inner && !rival) {
    if (isFinal || WRAPPER_KEY.test(inner.name) || usedMembers(inner, shape) > 1) return inner
  }
  return isFinal || entries.length >= GLANCE ? 'as-sent' : 'hold'
}

/** An object where a list is wanted is its one item, or a wrapper around it. */
function objectAsList(entries: Sent[], item: Shape | undefined, isFinal: boolean): Plan {
  const kinds = item?.kinds ?? ANY
  const hasKeys = keysOf(item).length > 0
  const isUsed = ({ name }: Sent): boolean => hasKeys && keyFor(item as Shape, name) !== undefined
  const lists = entries.filter((entry) => {
    const first = entry.entries[0]?.kind
    // Any scalar may yet be read as another.
    const fits = first ? kinds & (first & CONTAINER || ~CONTAINER) : entry.isClosed
    return entry.kind === ARRAY && fits && !isUsed(entry)
  })
  if (entries.some(isUsed)) {
    // `{"title": "All", "rows": [{"title": "One"}]}` could be either.
    const isBoth = lists.some(({ entries: [first] }) => first && usedMembers(first, item))
    return isBoth ? 'as-sent' : 'only-item'
  }
  const takesAnyObject = kinds & OBJECT && !hasKeys
  const [list, rival] = lists
  // In `{"first": "a", "others": ["b"]}` the list is not all.
  const mayHoldItem =
    takesAnyObject || entries.some((entry) => entry !== list && entry.kind & kinds & ~NULL)
  if (list && !rival && (!mayHoldItem || WRAPPER_KEY.test(list.name))) return list
  if (!isFinal) return 'wait'
  return takesAnyObject && entries.length > 0 && !list ? 'only-item' : 'as-sent'
}

/** `{"error": "No"}` is no answer, so the key must be a wrapper's, or the value one of an enum. */
function objectAsScalar([inner, rival]: Sent[], shape: Shape, isFinal: boolean): Plan {
  if (inner?.kind && !(inner.kind & CONTAINER) && !rival) {
    if (WRAPPER_KEY.test(inner.name) || (isEnum(shape) && isFinal)) return inner
  }
  return isFinal || rival ? 'as-sent' : 'wait'
}

/** A list where an object is wanted holds that object alone, or is its only member. */
function listAsObject([first, second]: Sent[], shape: Shape, isFinal: boolean): Plan {
  const [key, otherKey] = keysOf(shape)
  const list = key === undefined || otherKey ? undefined : shape.member(key, {})
  const isTooEarly = !first?.kind || (list && first.kind === OBJECT && !first.entries.length)
  if (isTooEarly && !isFinal) return 'wait'

  const name = first?.kind === OBJECT ? first.entries[0]?.name : undefined
  const namesMember = name !== undefined && keyFor(shape, name) !== undefined
  if (list && list.kinds & ARRAY) {
    if (!namesMember) return 'only-member'
    // The items have a member of the same name, so it could be either.
    if (keysOf(list.member(0, [])).includes(name)) return 'as-sent'
  }
  return first?.kind === OBJECT && !second ? first : 'as-sent'
}

/** A scalar where a list is wanted is its one item, unless it stands for none or is a broken list. */
function scalarAsList(sent: Sent, item: Shape | undefined): Plan {
  const { kind, isClosed, value, initial = '' } = sent
  if (kind === STRING) {
    const start = isClosed ? (value as string) : initial
    if (/^\s*([[{]|$)/.test(start)) return isClosed ? 'as-sent' : 'wait'
    if (!item?.isWhole) return 'only-item'
  }
  if (!isClosed) return 'wait'
  return kind !== NULL && (item?.admits(readScalar(sent, item)) ?? true) ? 'only-item' : 'as-sent'
}
