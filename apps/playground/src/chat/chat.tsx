import { useStreamedObject } from 'fieldstream/react'
import { type ReactNode, useRef, useState } from 'react'
import { answer, type Turn } from './answer-schema.ts'
import { Message } from './message.tsx'

interface Props {
  /** The turns of an earlier visit. */
  history: Turn[]
  /** Questions to offer. */
  suggestions: string[]
  onChange(turns: Turn[]): void
  /** Used in place of the global `fetch`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined
}

function toMessages({ question, stream }: Turn): object[] {
  const asked = { role: 'user', content: question }
  return stream.status === 'complete'
    ? [asked, { role: 'assistant', content: stream.text }]
    : [asked]
}

/** A chat in which each answer is an object. `submit` returns its stream, and the turn keeps it. */
export function Chat({ history, suggestions, onChange, fetch }: Props): ReactNode {
  const { submit, stop, isLoading } = useStreamedObject({ schema: answer, api: '/api/chat', fetch })
  const [turns, setTurns] = useState(history)
  const [draft, setDraft] = useState('')
  const scroller = useRef<HTMLElement>(null)
  const last = turns.at(-1)

  function show(next: Turn[]): void {
    setTurns(next)
    onChange(next)
    // The scroller is reversed, so 0 is its end. Only exactly there does it follow new text.
    scroller.current?.scrollTo(0, 0)
  }

  function ask(question: string, isRetry = false): void {
    const earlier = isRetry ? turns.slice(0, -1) : turns
    const messages = [...earlier.flatMap(toMessages), { role: 'user', content: question }]
    show([...earlier, { question, stream: submit({ messages, isRetry }) }])
  }

  function send(event: { preventDefault(): void }): void {
    event.preventDefault()
    if (!draft.trim()) return
    ask(draft.trim())
    setDraft('')
  }

  function clear(): void {
    stop()
    show([])
  }

  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section ref={scroller} className="turns" aria-label="Conversation" tabIndex={0}>
        <div>
          {turns.map((turn, index) => (
            <Message key={index} {...turn} />
          ))}
        </div>
      </section>
      <form className="composer" onSubmit={send}>
        <div className="suggestions">
          {suggestions.map((question) => (
            <button key={question} type="button" onClick={() => ask(question)}>
              {question}
            </button>
          ))}
        </div>
        <input
          aria-label="Message"
          placeholder="Ask something"
          value={draft}
          onChange={({ target }) => setDraft(target.value)}
        />
        <button type="submit" className="primary">
          Send
        </button>
        {last && (
          <>
            <button type="button" onClick={isLoading ? stop : () => ask(last.question, true)}>
              {isLoading ? 'Stop' : 'Retry'}
            </button>
            <button type="button" onClick={clear}>
              Clear
            </button>
          </>
        )}
      </form>
    </>
  )
}
