import { type ReactNode, useId } from 'react'

interface Props<T extends string> {
  label: string
  options: readonly T[]
  value: T
  onChange(value: NoInfer<T>): void
}

/** A row of radio buttons, drawn as one control. */
export function Choice<T extends string>({ label, options, value, onChange }: Props<T>): ReactNode {
  const name = useId()
  return (
    <div className="choice" role="radiogroup" aria-label={label}>
      {options.map((option) => (
        <label key={option}>
          <input
            type="radio"
            name={name}
            checked={option === value}
            onChange={() => onChange(option)}
          />
          {option}
        </label>
      ))}
    </div>
  )
}
