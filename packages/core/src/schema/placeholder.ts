import { type Container, setMember } from '../json/container.ts'
import { ARRAY, kindOf, NULL, OBJECT, STRING } from '../json/kind.ts'
import type { Branch } from './branches.ts'
import type { Shape } from './shape.ts'

// Placeholders are made afresh each time, since a default may be an id that must not repeat.
// `around` lists the shapes that are being filled, so that a schema that holds itself ends.

/** An empty value: `''`, `[]`, or an object of its members' placeholders. */
export function blankOf(shape: Shape, around: Shape[] = []): unknown {
  const kinds = shape.kinds & ~NULL
  const branches = shape.branches.filter((branch) => branch.kinds & kinds)
  if (kinds === ARRAY) return []
  if (kinds === STRING) return branches.some((branch) => !branch.enum) ? '' : undefined
  if (kinds !== OBJECT || around.includes(shape)) return

  const members: Container = {}
  if (branches.length !== 1) return members
  const branch = branches[0] as Branch
  for (const key in branch.properties) {
    const member = shape.declared(branch, key)
    const value = placeholderOf(member, !!branch.required?.includes(key), [...around, shape])
    if (value !== undefined) setMember(members, key, value)
  }
  return members
}

/** What stands in a value's place until it begins. An object that may never come has none. */
export function placeholderOf(
  shape: Shape | undefined,
  isRequired: boolean,
  around?: Shape[],
): unknown {
  if (!shape) return
  const given = shape.makeDefault()
  if (kindOf(given) === OBJECT)
    return { ...(blankOf(shape, around) as object), ...(given as object) }
  if (given !== undefined) return given
  const mayNeverCome = shape.kinds & OBJECT && !(isRequired && shape.kinds === OBJECT)
  return mayNeverCome ? undefined : blankOf(shape, around)
}
