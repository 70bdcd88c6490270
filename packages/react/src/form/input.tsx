import { inputForFormat, optionLabels, roomierInput } from '@fieldstream/view'
import { describeField, type Field } from 'fieldstream'
import { type ChangeEvent, type ReactNode, useState } from 'react'
import { toText } from '../components/streaming-field.tsx'
import type { FormOverride, InputProps } from './form-context.ts'
import { useKeptFocus } from './use-kept-focus.ts'

interface Props {
  field: Field
  /** The JSON type of the value. */
  type: string
  value: unknown
  isEdited: boolean
  override: FormOverride
  props: InputProps
  onChange(value: unknown): void
}

/** The input for a string. A text area stays one, and no input changes under a person's hands. */
function useTextInput(preferred: string, text: string, isEdited: boolean): string {
  const needed = roomierInput(preferred, text)
  const [roomier, setRoomier] = useState(needed)
  if (needed !== roomier && roomier !== 'textarea' && !isEdited) setRoomier(needed)
  return roomier ?? preferred
}

/** The element in which one string, number, boolean or enum is edited. */
export function Input({
  field,
  type,
  value,
  isEdited,
  override,
  props,
  onChange,
}: Props): ReactNode {
  const { options, format, optional, nullable } = describeField(field)
  const text = toText(value)
  const textInput = useTextInput(override.type ?? inputForFormat(format), text, isEdited)
  const common = { ...props, ref: useKeptFocus() }
  const blank = nullable && !optional ? null : undefined
  const bind = (parse: (entered: string) => unknown): object => ({
    ...common,
    value: text,
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) => onChange(parse(target.value)),
  })

  if (type === 'boolean') {
    return (
      <input
        {...common}
        type="checkbox"
        role="switch"
        aria-checked={value === true}
        checked={value === true}
        onChange={({ target }) => onChange(target.checked)}
      />
    )
  }

  if (options) {
    const find = (entered: string): unknown => options.find((option) => `${option}` === entered)
    const isChosen = find(text) !== undefined
    const given = new Map(Object.entries(override.options ?? {}))
    const labels = optionLabels(options)
    return (
      <select {...bind((entered) => find(entered) ?? blank)} value={isChosen ? text : ''}>
        {(optional || nullable || !isChosen) && <option value="" />}
        {options.map(String).map((option, index) => (
          <option key={option} value={option}>
            {given.get(option) ?? labels[index]}
          </option>
        ))}
      </select>
    )
  }

  if (type === 'number' || type === 'integer') {
    const parse = (entered: string): unknown => (entered ? +entered : blank)
    return (
      <input
        {...bind(parse)}
        type="number"
        step="any"
        // Given a number and not its text, React leaves "1.0" alone on the way to "1.05".
        value={typeof value === 'number' ? value : ''}
        // A lone "-" is no change of value, but it is the start of an edit.
        onInput={({ currentTarget }) => onChange(parse(currentTarget.value))}
      />
    )
  }

  const bound = bind((entered) => (entered || !(optional || nullable) ? entered : blank))
  if (textInput === 'textarea') return <textarea {...bound} dir="auto" />
  return <input {...bound} type={textInput} dir="auto" />
}
