import type { AnyField, Issue } from 'fieldstream'

/** Whether an issue lies at `path` or below it. */
export function isWithin(issue: Issue, path: AnyField['path']): boolean {
  return path.every((key, index) => issue.path[index] === key)
}

/** A field's `issues`, without those that it only shares with a missing or misshapen parent. */
export function issuesIn(field: AnyField, issues: readonly Issue[]): Issue[] {
  return issues.filter((issue) => isWithin(issue, field.path))
}

/**
 * What to print beside a field. An issue in a member or item that is not `drawn`, and so cannot
 * show it, says where it lies.
 */
export function messagesFor(
  field: AnyField,
  issues: readonly Issue[],
  drawn: readonly string[] = [],
): string[] {
  const messages = issuesIn(field, issues).flatMap(({ message, path }) => {
    const below = path.slice(field.path.length)
    if (!below.length) return message
    return drawn.includes(`${below[0]}`) ? [] : `${below.join('.')}: ${message}`
  })
  return [...new Set(messages)]
}
