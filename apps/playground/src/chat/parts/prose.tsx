import type { DataPart, TextPart } from 'fieldstream'
import { StreamingField, StreamingMarkdown, useStreamedField } from 'fieldstream/react'
import type { ReactNode } from 'react'
import { highlight } from '../../shell/highlight.tsx'

/** What the assistant says. */
export function Prose({ part }: { part: TextPart }): ReactNode {
  return <StreamingMarkdown from={part.text} highlight={highlight} smooth />
}

/** The assistant's reasoning, which folds away once it is over. */
export function Thought({ part }: { part: TextPart }): ReactNode {
  const { status } = useStreamedField(part.text)
  const isThinking = status === 'pending' || status === 'streaming'
  return (
    <details className="thought" open={isThinking}>
      <summary className={isThinking ? 'pulsing' : undefined}>
        {isThinking ? 'Thinking…' : 'Reasoning'}
      </summary>
      <StreamingMarkdown from={part.text} />
    </details>
  )
}

/** The data part with which a canned turn begins. It holds the question that the turn answers. */
export function CannedMark({ part }: { part: DataPart }): ReactNode {
  if (part.name !== 'canned') return null
  return (
    <p className="canned">
      <b>Canned</b> answer to <StreamingField from={part.data} as="q" />
    </p>
  )
}
