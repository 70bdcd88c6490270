'use client'

import { useStreamedTurn } from 'fieldstream/react'
import { Reply } from '../../chat/reply'
import { schema, tools } from '../../chat/schemas'

export function Briefing({ initial }: { initial: ReadableStream<Uint8Array> }) {
  const { turn } = useStreamedTurn({ initial, tools, schema })
  return <Reply turn={turn} />
}
