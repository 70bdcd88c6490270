'use client'

import { memo, useState } from 'react'
import { type ChatTurn, Reply } from './reply'

interface Exchange {
  id: number
  question: string
  turn: ChatTurn
}

interface Props {
  submit(input: { question: string }): ChatTurn
  stop(): void
  isLoading: boolean
}

// With memo, a new question renders none of the earlier ones.
const Message = memo(({ question, turn }: Exchange) => (
  <article>
    <h2>{question}</h2>
    <Reply turn={turn} />
  </article>
))

/** The messages and the box to ask in. Its props come from `useStreamedTurn`. */
export function Chat({ submit, stop, isLoading }: Props) {
  const [exchanges, setExchanges] = useState<Exchange[]>([])

  function ask(event: React.SyntheticEvent<HTMLFormElement>) {
    event.preventDefault()
    const question = String(new FormData(event.currentTarget).get('question'))
    setExchanges([...exchanges, { id: exchanges.length, question, turn: submit({ question }) }])
  }

  return (
    <>
      {exchanges.map((exchange) => (
        <Message key={exchange.id} {...exchange} />
      ))}
      <form onSubmit={ask}>
        <input
          name="question"
          aria-label="Question"
          defaultValue="Lisbon or Oslo?"
          maxLength={1000}
          required
        />
        <button type="submit">Ask</button>
        <button type="button" onClick={stop} disabled={!isLoading}>
          Stop
        </button>
      </form>
    </>
  )
}
