import { describeField, type Field, type Issue, validateField } from 'fieldstream'
import { keysOf, kindOf } from '../store/shape.ts'
import { type Draft, draftAt, withEditedKeys } from './draft.ts'

/** What the form shows, as JSON: the model's values with the person's on top. */
function merge(field: Field, draft: Draft): unknown {
  if (draft.edit) return draft.edit.value
  const { type, optional, nullable } = describeField(field)
  const { value } = field
  if (!draft.isEdited) {
    if (value === undefined && optional) return undefined
    if (value === null || (value === undefined && nullable)) return null
  }
  const kind = kindOf(field)
  // A switch that nobody has set is shown as off.
  if (kind === 'scalar') return value === undefined && type === 'boolean' ? false : value

  const entries = withEditedKeys(keysOf(field), draft, kind === 'array').map(
    (key) => [key, merge(field.field([key]), draftAt(draft, key))] as const,
  )
  if (kind === 'array') return entries.map(([, item]) => item)
  return Object.fromEntries(entries.filter(([, member]) => member !== undefined))
}

/** The innermost field below `field` that the model is in the middle of and nobody has replaced. */
function findHalfWritten(field: Field, draft: Draft): Field | undefined {
  if (draft.edit || field.status !== 'streaming') return undefined
  for (const key of keysOf(field)) {
    const found = findHalfWritten(field.field([key]), draftAt(draft, key))
    if (found) return found
  }
  // An open object is judged by its members. Half a list or half a string would pass for whole.
  return kindOf(field) === 'object' ? undefined : field
}

/** The schema's output for what the form shows, or what stands in its way. */
export async function validateDraft(
  field: Field,
  draft: Draft,
): Promise<{ value: unknown; issues?: undefined } | { issues: readonly Issue[] }> {
  const open = findHalfWritten(field, draft)
  if (open) return { issues: [{ message: 'This is still being written.', path: open.path }] }
  return validateField(field, merge(field, draft))
}
