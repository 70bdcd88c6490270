import { blankOf, mayBeLeftBlank, withEdit } from '@fieldstream/view'
import type { ReactNode } from 'react'
import { useWording } from '../components/wording.tsx'
import { type PartProps, useActionName, useForm } from './form-context.ts'

/** After a refused submit, lets a person accept a blank where the model gave nothing usable. */
export function LeaveEmpty({ field, draft, label }: PartProps): ReactNode {
  const { change } = useForm()
  const { leaveEmpty = 'Leave empty', leaveOff = 'Leave off' } = useWording()
  const blank = blankOf(field)
  const action = blank === false ? leaveOff : leaveEmpty
  const name = useActionName(action, label)
  const { edit, verdict } = draft
  if (!edit?.answers && !mayBeLeftBlank(field, draft)) return null
  const toggled = edit ? undefined : { value: blank, answers: verdict }
  return (
    <label data-fieldstream="hint">
      <input
        type="checkbox"
        aria-label={name}
        checked={!!edit}
        onChange={() => change(field, (whole, path) => withEdit(whole, path, toggled))}
      />{' '}
      {action}
    </label>
  )
}
