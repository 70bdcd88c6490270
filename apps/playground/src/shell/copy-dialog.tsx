import { type ReactNode, useEffect, useId, useRef, useState } from 'react'

/** Text to hand over, and what to say about it. */
export interface Copy {
  readonly title: string
  readonly hint: string
  readonly text: string
}

/** Puts `text` on the clipboard and shows it, for a browser may refuse the clipboard. */
export function CopyDialog({ copy, onClose }: { copy: Copy; onClose(): void }): ReactNode {
  const { title, hint, text } = copy
  const id = useId()
  const dialog = useRef<HTMLDialogElement>(null)
  const [outcome, setOutcome] = useState('')

  useEffect(() => {
    dialog.current?.showModal()
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(text))
      .then(
        () => setOutcome('Copied to the clipboard.'),
        () => setOutcome('The browser refused the clipboard. Select the text and copy it.'),
      )
  }, [text])

  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <h2 id={id}>{title}</h2>
      <p className="hint">{hint}</p>
      <textarea
        aria-labelledby={id}
        readOnly
        value={text}
        rows={Math.min(text.split('\n').length + 3, 24)}
      />
      <form method="dialog">
        <p role="status">{outcome}</p>
        <button type="submit" className="primary">
          Close
        </button>
      </form>
    </dialog>
  )
}
