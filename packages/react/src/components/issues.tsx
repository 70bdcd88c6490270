import { messagesFor } from '@fieldstream/view'
import type { AnyField, Issue } from 'fieldstream'
import type { ComponentProps, ReactNode } from 'react'

interface IssuesProps extends ComponentProps<'small'> {
  field: AnyField
  issues: readonly Issue[]
  /** The members or items that are drawn, and so show their own issues. */
  drawn?: readonly string[]
}

/** A field's issues, if it has any. */
export function Issues({ field, issues, drawn, ...native }: IssuesProps): ReactNode {
  const messages = messagesFor(field, issues, drawn)
  if (!messages.length) return null
  return (
    <small data-fieldstream="issue" {...native}>
      {messages.join('; ')}
    </small>
  )
}
