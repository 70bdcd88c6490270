import { useStreamedTurn } from 'fieldstream/react'
import { type ReactNode, useEffect, useState } from 'react'
import { Composer } from './composer.tsx'
import { type Exchange, Message } from './message.tsx'
import { messagesFor } from './request.ts'
import { tools } from './tools.ts'
import { useFollow } from './use-follow.ts'

interface Props {
  /** The exchanges of an earlier visit. */
  history: Exchange[]
  onChange(exchanges: Exchange[]): void
  /** Questions to offer. */
  suggestions: string[]
  /** Whether each turn is also drawn the wait-for-it-all way. */
  compares: boolean
  /** Used in place of the global `fetch`. */
  fetch(url: string, init: RequestInit): Promise<Response>
}

/** The chat. The hook reads one turn at a time, and the list of them is plain state. */
export function Chat({ history, onChange, suggestions, compares, fetch }: Props): ReactNode {
  const { turn, status, isLoading, isReconnecting, submit, stop, clear } = useStreamedTurn({
    api: '/api/chat',
    resume: 'chat',
    tools,
    fetch,
  })
  const [exchanges, setExchanges] = useState(history)
  const { scroller, isFollowing, follow } = useFollow()
  const last = exchanges.at(-1)

  // After a reload in mid-answer, the turn that the hook picked up replaces what was saved of it.
  if (last && last.turn !== turn && status !== 'idle' && turn.parts.length) {
    setExchanges(exchanges.with(-1, { ...last, turn }))
  }

  useEffect(() => {
    if (exchanges !== history) onChange(exchanges)
  }, [exchanges, history, onChange])

  function ask(question: string, isRetry = false): void {
    const earlier = isRetry ? exchanges.slice(0, -1) : exchanges
    const messages = messagesFor(earlier, question)
    setExchanges([...earlier, { question, turn: submit({ messages, isRetry }) }])
    follow()
  }

  function clearAll(): void {
    clear()
    setExchanges([])
  }

  return (
    <div className="conversation">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section ref={scroller} className="turns" aria-label="Conversation" tabIndex={0}>
        <div>
          {exchanges.map((exchange, index) => (
            <Message key={index} {...exchange} compares={compares} />
          ))}
        </div>
      </section>
      <div className="floating">
        <p role="status">{isReconnecting && 'Reconnecting…'}</p>
        {!isFollowing && (
          <button type="button" onClick={follow}>
            Jump to the end
          </button>
        )}
      </div>
      <Composer
        suggestions={suggestions}
        onAsk={ask}
        onStop={isLoading ? stop : undefined}
        onRetry={last && (() => ask(last.question, true))}
        onClear={last && clearAll}
      />
    </div>
  )
}
