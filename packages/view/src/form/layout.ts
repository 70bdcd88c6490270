import { describeField, type Field } from 'fieldstream'
import { rowOf } from '../describe/rows.ts'
import { fieldAt, idleFields } from '../store/field-state.ts'
import { indexes, type Kind, keysOf, kindOf } from '../store/outline.ts'
import { chosenBranch } from './branch.ts'
import { type Draft, draftAt } from './draft.ts'

/** Whether a field is one control or a group, and the keys of a group's parts. */
interface Layout {
  kind: Kind
  keys: string[]
}

/** Whether the schema gives each item of a list a place of its own, and allows no more. */
export function isTuple(list: Field): boolean {
  const row = rowOf(list)
  return row === list.field(0) && !!describeField(row).type
}

/** How many items a tuple must have. They get controls, since nobody can add them. */
function fixedLength(list: Field): number {
  let length = 0
  if (isTuple(list)) while (!describeField(list.field(length)).optional) length++
  return length
}

/** The members that issues name. They are all that a schema with no shape tells of itself. */
function keysAtIssue(field: Field, { children = new Map() }: Draft): string[] {
  const keys = field.issues.flatMap(({ path }) => path[field.path.length] ?? []).map(String)
  for (const [key, { verdict }] of children) {
    if (verdict?.issues.length && verdict.field === field.field([key])) keys.push(key)
  }
  return keys
}

/** The model's items, up to the last that is `wanted`, without those removed. Then those added. */
function itemKeys(list: Field, draft: Draft, length: number, wanted: string[]): string[] {
  const ends = wanted.filter((key) => !draftAt(draft, key).item).map((key) => +key + 1 || 0)
  const written = indexes(Math.max(length, fixedLength(list), ...ends))
  const added = [...(draft.children ?? [])].filter(([, { item }]) => item === 'added')
  return [...written.filter((key) => !draftAt(draft, key).item), ...added.map(([key]) => key)]
}

/** A field's `own` layout, with room for edits made to an earlier answer and for what is missing. */
export function layoutOf(
  field: Field,
  draft: Draft,
  own: Layout = { kind: kindOf(field), keys: keysOf(field) },
): Layout {
  const { edit, children = [] } = draft
  if (edit?.refused) return { kind: own.kind, keys: [] }
  const { type } = describeField(field)
  const wanted = [
    ...(type ? [] : keysAtIssue(field, draft)),
    ...[...children].filter(([, child]) => child.isEdited).map(([key]) => key),
  ]
  let { kind } = own
  if (edit && (edit.value !== undefined || kind !== 'scalar')) kind = 'scalar'
  else if (kind === 'scalar' && !type && wanted.length) {
    kind = wanted.every((key) => /^\d+$/.test(key)) ? 'array' : 'object'
  }
  if (kind === 'scalar') return { kind, keys: [] }
  if (kind === 'array') return { kind, keys: itemKeys(field, draft, own.keys.length, wanted) }
  return { kind, keys: [...new Set(chosenBranch(field, draft)?.keys ?? [...own.keys, ...wanted])] }
}

/** One member or item of a group: its field and its draft. No model will fill an added item. */
export function partAt(group: Field, draft: Draft, key: string): [Field, Draft] {
  const field = fieldAt(group, [key])
  const own = draftAt(draft, key)
  if (own.item === 'added') idleFields.add(field)
  return [field, own]
}

/** A path into what is submitted, as a path of fields. They differ once items have come or gone. */
export function toFieldPath(field: Field, draft: Draft, path: Field['path']): Field['path'] {
  const [step, ...rest] = path
  if (step === undefined || !draft.isEdited) return path
  const { kind, keys } = layoutOf(field, draft)
  const key = kind === 'array' && typeof step === 'number' ? +(keys[step] ?? step) : step
  return [key, ...toFieldPath(...partAt(field, draft, `${key}`), rest)]
}
