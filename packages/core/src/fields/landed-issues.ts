import type { Issue } from '../errors/stream-error.ts'
import type { Key } from '../json/path.ts'
import type { FieldNode } from './field-node.ts'

/** Each field's share of the issues, sorted by the next step of their paths when it is first asked. */
const shares = new WeakMap<FieldNode, Map<Key | undefined, Issue[]>>()

/** The whole's issues that lie in a field or below it, if there are any. */
export function landedIssuesOf({ parent, key, scope }: FieldNode): readonly Issue[] | undefined {
  if (!parent || !scope.verdict?.issues) return scope.verdict?.issues
  let byKey = shares.get(parent)
  if (!byKey) {
    byKey = new Map()
    shares.set(parent, byKey)
    for (const issue of landedIssuesOf(parent) ?? []) {
      const step = issue.path[parent.path.length]
      if (!byKey.get(step)?.push(issue)) byKey.set(step, [issue])
    }
  }
  return byKey.get(key)
}
