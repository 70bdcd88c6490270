import { withItemAdded, withItemRemoved } from '@fieldstream/view'
import { type ReactNode, useEffect, useRef } from 'react'
import { useWording } from '../components/wording.tsx'
import { type PartProps, useActionName, useForm } from './form-context.ts'

interface ItemProps {
  label: string
  onRemove(): void
  children: ReactNode
}

function Item({ label, onRemove, children }: ItemProps): ReactNode {
  const { remove = 'Remove' } = useWording()
  const name = useActionName(remove, label)
  return (
    <div data-fieldstream="item">
      {children}
      <button type="button" data-fieldstream="remove" aria-label={name} onClick={onRemove}>
        {remove}
      </button>
    </div>
  )
}

interface ItemsProps extends Pick<PartProps, 'field' | 'label'> {
  items: { key: string; label: string; content: ReactNode }[]
  /** The id of the list's own issues, if it has any. */
  issuesId: string | undefined
}

/** A list's items, with buttons that add and remove them. */
export function Items({ field, label, items, issuesId }: ItemsProps): ReactNode {
  const { change } = useForm()
  const { add = 'Add' } = useWording()
  const name = useActionName(add, label)
  const addButton = useRef<HTMLButtonElement>(null)

  const hasJustAdded = useRef(false)
  useEffect(() => {
    if (!hasJustAdded.current) return
    hasJustAdded.current = false
    const last = addButton.current?.previousElementSibling
    last?.querySelector<HTMLElement>('input, select, textarea, button')?.focus()
  })

  function addItem(): void {
    hasJustAdded.current = true
    change(field, withItemAdded)
  }

  function removeItem(key: string): void {
    // The button that has the focus is about to go.
    addButton.current?.focus({ preventScroll: true })
    change(field, (whole, path) => withItemRemoved(whole, path, key))
  }

  return (
    <>
      {items.map(({ key, label, content }) => (
        <Item key={key} label={label} onRemove={() => removeItem(key)}>
          {content}
        </Item>
      ))}
      <button
        type="button"
        data-fieldstream="add"
        aria-label={name}
        aria-describedby={issuesId}
        ref={addButton}
        onClick={addItem}
      >
        {add}
      </button>
    </>
  )
}
