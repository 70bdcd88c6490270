import { type ReactNode, type SubmitEvent, useState } from 'react'
import { Dialog } from '../shell/dialog.tsx'

interface Props {
  suggestions: string[]
  onAsk(question: string): void
  /** Each of these is offered only while it is given. */
  onStop: (() => void) | undefined
  onRetry: (() => void) | undefined
  onClear: (() => void) | undefined
}

/** Where a question is typed or chosen, and the last answer stopped or tried again. */
export function Composer({ suggestions, onAsk, onStop, onRetry, onClear }: Props): ReactNode {
  const [draft, setDraft] = useState('')
  const [isConfirming, setConfirming] = useState(false)

  function send(event: SubmitEvent): void {
    event.preventDefault()
    if (!draft.trim()) return
    onAsk(draft.trim())
    setDraft('')
  }

  return (
    <div className="composer">
      <div className="suggestions">
        {suggestions.map((question) => (
          <button key={question} type="button" onClick={() => onAsk(question)}>
            {question}
          </button>
        ))}
      </div>
      <form onSubmit={send}>
        <input
          aria-label="Message"
          placeholder="Ask something"
          value={draft}
          onChange={({ target }) => setDraft(target.value)}
        />
        {onClear && (
          <button type="button" onClick={() => setConfirming(true)}>
            Clear
          </button>
        )}
        {onRetry && (
          <button type="button" onClick={() => (onStop ?? onRetry)()}>
            {onStop ? 'Stop' : 'Retry'}
          </button>
        )}
        <button type="submit" className="primary">
          Send
        </button>
      </form>
      {isConfirming && (
        <Dialog
          title="Clear the conversation?"
          hint="Every question and answer is deleted from this browser."
          confirm={{ label: 'Clear it', action: () => onClear?.() }}
          onClose={() => setConfirming(false)}
        />
      )}
    </div>
  )
}
