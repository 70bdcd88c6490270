'use client'

import { useStreamedTurn } from 'fieldstream/react'
import { Chat } from '../chat/chat'
import { schema, tools } from '../chat/schemas'

export default function RoutePage() {
  const { submit, stop, isLoading } = useStreamedTurn({ api: '/api/chat', tools, schema })
  return <Chat submit={submit} stop={stop} isLoading={isLoading} />
}
