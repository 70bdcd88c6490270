import type { ReactNode } from 'react'

interface Props {
  label: string
  isOn: boolean
  onChange(isOn: boolean): void
}

/** A labelled checkbox, drawn as a switch. */
export function Switch({ label, isOn, onChange }: Props): ReactNode {
  return (
    <label className="switch">
      <input type="checkbox" checked={isOn} onChange={({ target }) => onChange(target.checked)} />
      {label}
    </label>
  )
}
