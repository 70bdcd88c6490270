import { describeField } from 'fieldstream'
import type { ReactNode } from 'react'
import type { PartProps } from './control.tsx'
import { blankOf } from './merge.ts'

/** After a refused submit, lets a person accept a blank where the model gave nothing usable. */
export function LeaveEmpty({ field, draft, label, onEdit }: PartProps): ReactNode {
  const { edit, isEdited, verdict } = draft
  const { type, optional } = describeField(field)
  const blank = blankOf(field)
  const mayBeBlank = type && (optional || blank !== undefined)
  const hasFailed = (field.status === 'invalid' || field.status === 'interrupted') && !field.size
  const isOffered = mayBeBlank && hasFailed && !isEdited && verdict?.field === field
  if (!edit?.answers && !(isOffered && verdict.issues.length)) return null
  const action = blank === false ? 'Leave off' : 'Leave empty'
  return (
    <label data-fieldstream="hint">
      <input
        type="checkbox"
        aria-label={`${action}: ${label}`}
        checked={!!edit}
        onChange={() => onEdit(field, edit ? undefined : { value: blank, answers: verdict })}
      />{' '}
      {action}
    </label>
  )
}
