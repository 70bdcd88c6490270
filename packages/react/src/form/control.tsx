import { describeField, type Field } from 'fieldstream'
import { type ChangeEvent, type ReactNode, useId, useState } from 'react'
import { Issues } from '../components/issues.tsx'
import { statusAttributes } from '../components/props.ts'
import { toText } from '../components/streaming-field.tsx'
import { stateStore } from '../store/field-state.ts'
import { useStore } from '../store/field-store.ts'
import { type Draft, issuesOf } from './draft.ts'

/** What each part of a form is given. */
export interface PartProps {
  field: Field
  draft: Draft
  label: string
  onEdit(field: Field, value: unknown): void
}

/** A labelled input for one string, number, boolean or enum, with its issues. */
export function Control({ field, draft, label, onEdit }: PartProps): ReactNode {
  const id = useId()
  const state = useStore(stateStore(field))
  const value = draft.edit ? draft.edit.value : state.value
  const text = toText(value)
  const issues = issuesOf(field, state, draft)
  const { options, description, optional, nullable, ...declared } = describeField(field)
  const type = declared.type ?? typeof state.value

  // An <input> drops line breaks. Going back to one would take the focus from a person typing.
  const [isMultiline, setMultiline] = useState(false)
  if (!isMultiline && /[\r\n]/.test(text)) setMultiline(true)

  const blank = nullable && !optional ? null : undefined
  const describedBy = [description && `${id}-hint`, issues.length && `${id}-issues`].filter(Boolean)
  const common = {
    id,
    name: field.path.join('.'),
    ...statusAttributes('input', field, state.status),
    ...(draft.edit && { 'data-edited': '', 'aria-busy': undefined }),
    'aria-invalid': issues.length > 0 || undefined,
    'aria-describedby': describedBy.join(' ') || undefined,
  }
  const bind = (parse: (entered: string) => unknown): object => ({
    ...common,
    value: text,
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) => onEdit(field, parse(target.value)),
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
        onChange={({ target }) => onEdit(field, target.checked)}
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
        onInput={({ currentTarget }) => onEdit(field, parse(currentTarget.value))}
      />
    )
  } else {
    const props = bind((entered) => (entered || !(optional || nullable) ? entered : blank))
    input = isMultiline ? <textarea {...props} /> : <input {...props} type="text" />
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
    </div>
  )
}
