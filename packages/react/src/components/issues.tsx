import type { AnyField, Issue } from 'fieldstream'
import type { ComponentProps, ReactNode } from 'react'

interface IssuesProps extends ComponentProps<'small'> {
  field: AnyField
  issues: readonly Issue[]
  /** The members or items that are drawn, and so show their own issues. */
  drawn?: readonly string[]
}

/** Whether an issue lies at `path` or below it. */
export function isWithin(issue: Issue, path: AnyField['path']): boolean {
  return path.every((key, index) => issue.path[index] === key)
}

/** A field's `issues`, without those that it only shares with a missing or misshapen parent. */
export function issuesIn(field: AnyField, issues: readonly Issue[]): Issue[] {
  return issues.filter((issue) => isWithin(issue, field.path))
}

/** A field's issues. One that lies in a part that is not drawn says where, so none goes unseen. */
export function Issues({ field, issues, drawn = [], ...native }: IssuesProps): ReactNode {
  const messages = issuesIn(field, issues).flatMap(({ message, path }) => {
    const below = path.slice(field.path.length)
    if (!below.length) return message
    return drawn.includes(`${below[0]}`) ? [] : `${below.join('.')}: ${message}`
  })
  if (!messages.length) return null
  return (
    <small data-fieldstream="issue" {...native}>
      {[...new Set(messages)].join('; ')}
    </small>
  )
}
