import { indexes, type Kind, keysOf, kindOf } from '@fieldstream/view'
import { describeField, type Field } from 'fieldstream'
import type { Draft } from './draft.ts'

/** Whether a field is one control or a group, and the keys of a group's parts. */
interface Layout {
  kind: Kind
  keys: string[]
}

/** The members that issues name. They are all that a schema with no shape tells of itself. */
function keysAtIssue(field: Field, { children = new Map() }: Draft): string[] {
  const keys = field.issues.flatMap(({ path }) => path[field.path.length] ?? []).map(String)
  for (const [key, { verdict }] of children) {
    if (verdict?.issues.length && verdict.field === field.field([key])) keys.push(key)
  }
  return keys
}

/** A field's `own` layout, with room for edits made to an earlier answer and for what is missing. */
export function layoutOf(
  field: Field,
  draft: Draft,
  own: Layout = { kind: kindOf(field), keys: keysOf(field) },
): Layout {
  const { edit, children = [] } = draft
  if (edit?.answers) return { kind: own.kind, keys: [] }
  const { type } = describeField(field)
  const added = [
    ...(type ? [] : keysAtIssue(field, draft)),
    ...[...children].filter(([, child]) => child.isEdited).map(([key]) => key),
  ]
  let { kind } = own
  if (edit && (edit.value !== undefined || kind !== 'scalar')) kind = 'scalar'
  else if (kind === 'scalar' && !type && added.length) {
    kind = added.every((key) => /^\d+$/.test(key)) ? 'array' : 'object'
  }
  if (kind === 'scalar') return { kind, keys: [] }
  if (kind === 'object') return { kind, keys: [...new Set([...own.keys, ...added])] }
  return { kind, keys: indexes(Math.max(own.keys.length, ...added.map((key) => +key + 1 || 0))) }
}
