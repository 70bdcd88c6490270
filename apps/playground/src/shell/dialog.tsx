import { type ReactNode, useEffect, useId, useRef } from 'react'

interface Props {
  title: string
  hint: string
  /** Shown before the buttons. */
  status?: string
  /** An action to offer beside closing. */
  confirm?: { label: string; action(): void }
  onClose(): void
  children?: ReactNode
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({ title, hint, status, confirm, onClose, children }: Props): ReactNode {
  const id = useId()
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => dialog.current?.showModal(), [])
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <h2 id={id}>{title}</h2>
      <p className="hint">{hint}</p>
      {children}
      <form method="dialog">
        <p role="status">{status}</p>
        <button type="submit" className={confirm ? undefined : 'primary'}>
          {confirm ? 'Cancel' : 'Close'}
        </button>
        {confirm && (
          <button type="submit" className="primary" onClick={confirm.action}>
            {confirm.label}
          </button>
        )}
      </form>
    </dialog>
  )
}
