import { holdsItself } from '@fieldstream/view'
import { describeField, type Field } from 'fieldstream'
import { issuesIn } from '../components/issues.tsx'
import { type Draft, draftAt } from './draft.ts'
import { layoutOf } from './layout.ts'

/** Whether the model has given nothing. An empty placeholder is no value, but a default is. */
function isBlank({ status, size, value }: Field): boolean {
  if (status === 'complete' || size || value === null) return false
  return (
    value === undefined || value === '' || (typeof value === 'object' && !Object.keys(value)[0])
  )
}

/** What an emptied control or group gives. */
export function blankOf(field: Field): unknown {
  const { type, keys, optional, nullable } = describeField(field)
  if (optional) return undefined
  if (nullable) return null
  if (type === 'boolean') return false
  return type === 'array' ? [] : type === 'object' && !keys.length ? {} : undefined
}

/** What the form shows, as JSON: the model's values with the person's on top. */
export function merge(field: Field, draft: Draft): unknown {
  if (draft.edit) return draft.edit.value
  const { status, size, value } = field
  if (!draft.isEdited) {
    if (value === null || (!size && issuesIn(field, field.issues).length)) return value
    const { keys, optional, nullable } = describeField(field)
    if (isBlank(field) && (optional || nullable || !keys.length || holdsItself(field))) {
      // Where the model owed a value, a blank would pass for its answer.
      return status === 'invalid' || status === 'interrupted' ? undefined : blankOf(field)
    }
  }
  const { kind, keys } = layoutOf(field, draft)
  if (kind === 'scalar') return value
  const entries = keys.map((key) => [key, merge(field.field([key]), draftAt(draft, key))] as const)
  if (kind === 'array') return entries.map(([, item]) => item)
  return Object.fromEntries(entries.filter(([, member]) => member !== undefined))
}
