import { stateStore } from '@fieldstream/view'
import { describeField, type Field } from 'fieldstream'
import { type ChangeEvent, type ReactNode, useId, useState } from 'react'
import { Issues } from '../components/issues.tsx'
import { statusAttributes } from '../components/props.ts'
import { toText } from '../components/streaming-field.tsx'
import { useStore } from '../store/use-store.ts'
import { type Draft, type Edit, issuesOf } from './draft.ts'
import { LeaveEmpty } from './leave-empty.tsx'
import { useKeptFocus } from './use-kept-focus.ts'

/** What each part of a form is given. */
export interface PartProps {
  field: Field
  draft: Draft
  label: string
  onEdit(field: Field, edit: Edit | undefined): void
}

/** A labelled input for one string, number, boolean or enum, with its issues. */
export function Control(props: PartProps): ReactNode {
  const { field, draft, label } = props
  const enter = (value: unknown): void => props.onEdit(field, { value })
  const id = useId()
  const ref = useKeptFocus()
  const state = useStore(stateStore(field))
  const value = draft.edit ? draft.edit.value : state.value
  const text = toText(value)
  const issues = issuesOf(field, state, draft)
  const { options, description, optional, nullable, ...declared } = describeField(field)
  // With no type declared, a refused value may be of the wrong one. Text can stand for any.
  const sample = draft.edit?.value ?? (state.status === 'invalid' ? '' : state.value)
  const type = declared.type ?? typeof sample

  // An <input> drops line breaks. A text area stays one, so as not to change under a person's hands.
  const [isMultiline, setMultiline] = useState(false)
  if (!isMultiline && /[\r\n]/.test(text)) setMultiline(true)

  const blank = nullable && !optional ? null : undefined
  const describedBy = [description && `${id}-hint`, issues.length && `${id}-issues`].filter(Boolean)
  const common = {
    id,
    ref,
    name: field.path.join('.'),
    ...statusAttributes('input', field, state.status),
    ...(draft.edit && { 'data-edited': '', 'aria-busy': undefined }),
    'aria-invalid': issues.length > 0 || undefined,
    'aria-describedby': describedBy.join(' ') || undefined,
  }
  const bind = (parse: (entered: string) => unknown): object => ({
    ...common,
    value: text,
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) => enter(parse(target.value)),
  })

  let input: ReactNode
  if (type === 'boolean') {
    input = (
      <input
        {...common}
        type="checkbox"
        role="switch"
        aria-checked={value === true}
        checked={value === true}
        onChange={({ target }) => enter(target.checked)}
      />
    )
  } else if (options) {
    const find = (entered: string): unknown => options.find((option) => `${option}` === entered)
    const isChosen = find(text) !== undefined
    input = (
      <select {...bind((entered) => find(entered) ?? blank)} value={isChosen ? text : ''}>
        {(optional || nullable || !isChosen) && <option value="" />}
        {options.map((option) => (
          <option key={`${option}`} value={`${option}`}>{`${option}`}</option>
        ))}
      </select>
    )
  } else if (type === 'number' || type === 'integer') {
    const parse = (entered: string): unknown => (entered ? +entered : blank)
    input = (
      <input
        {...bind(parse)}
        type="number"
        step="any"
        // Given a number and not its text, React leaves "1.0" alone on the way to "1.05".
        value={typeof value === 'number' ? value : ''}
        // A lone "-" is no change of value, but it is the start of an edit.
        onInput={({ currentTarget }) => enter(parse(currentTarget.value))}
      />
    )
  } else {
    const bound = bind((entered) => (entered || !(optional || nullable) ? entered : blank))
    input = isMultiline ? <textarea {...bound} /> : <input {...bound} type="text" />
  }

  return (
    <div data-fieldstream="control">
      <label htmlFor={id}>{label}</label>
      {input}
      {description && (
        <small id={`${id}-hint`} data-fieldstream="hint">
          {description}
        </small>
      )}
      <Issues field={field} issues={issues} id={`${id}-issues`} />
      <LeaveEmpty {...props} />
    </div>
  )
}
