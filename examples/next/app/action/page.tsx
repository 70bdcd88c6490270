'use client'

import { useStreamedTurn } from 'fieldstream/react'
import { Chat } from '../../chat/chat'
import { schema, tools } from '../../chat/schemas'
import { ask } from './ask'

// `source` also gets a signal, which must not go to the action: it cannot be serialised.
const source = (input: { question: string }) => ask(input)

export default function ActionPage() {
  const { submit, stop, isLoading } = useStreamedTurn({ source, tools, schema })
  return <Chat submit={submit} stop={stop} isLoading={isLoading} />
}
