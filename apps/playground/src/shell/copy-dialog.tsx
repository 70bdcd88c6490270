import { type ReactNode, useEffect, useState } from 'react'
import { Dialog } from './dialog.tsx'

/** Text to hand over, and what to say about it. */
export interface Copy {
  readonly title: string
  readonly hint: string
  readonly text: string
}

/** Puts `text` on the clipboard and shows it, for a browser may refuse the clipboard. */
export function CopyDialog({ copy, onClose }: { copy: Copy; onClose(): void }): ReactNode {
  const { title, hint, text } = copy
  const [outcome, setOutcome] = useState('')

  useEffect(() => {
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(text))
      .then(
        () => setOutcome('Copied to the clipboard.'),
        () => setOutcome('The browser refused the clipboard. Select the text and copy it.'),
      )
  }, [text])

  return (
    <Dialog title={title} hint={hint} status={outcome} onClose={onClose}>
      <textarea
        aria-label={title}
        readOnly
        value={text}
        rows={Math.min(text.split('\n').length + 3, 24)}
      />
    </Dialog>
  )
}
