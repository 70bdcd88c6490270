import type { Issue } from '../errors/stream-error.ts'
import { OBJECT } from '../json/kind.ts'
import type { Verdict } from '../schema/validate.ts'
import type { FieldStatus } from './field.ts'
import type { FieldNode } from './field-node.ts'
import { landedIssuesOf } from './landed-issues.ts'
import { isCaught, judgementOf, UNDECIDED } from './verdict.ts'

const NO_ISSUES: readonly Issue[] = []

/** Whether more may arrive. */
export function isFilling(status: FieldStatus): boolean {
  return status === 'pending' || status === 'streaming'
}

/** `Field.status`. */
export function statusOf(field: FieldNode): FieldStatus {
  const { slot, parent } = field
  const { error, verdict: whole } = field.scope
  if (whole?.issues && landedIssuesOf(field)) return 'invalid'
  const unsettled = slot ? 'streaming' : 'pending'
  const passed = slot ? 'complete' : 'absent'
  if (parent ? isClosed(field) : whole) {
    const own = judgementOf(field)
    if (own instanceof Promise) {
      // A valid whole answers for a part that is still being checked.
      if (whole && !error && !isCaught(field)) return passed
      if (error?.code !== 'aborted') return unsettled
    } else if (own !== UNDECIDED) return own.issues ? 'invalid' : passed
  }
  return error ? 'interrupted' : unsettled
}

/** `Field.issues`. */
export function issuesOf(field: FieldNode): readonly Issue[] {
  if (statusOf(field) !== 'invalid') return NO_ISSUES
  return landedIssuesOf(field) ?? ((field.judgement as Verdict).issues as Issue[])
}

/** Whether nothing more can come that would change the field's value or its kind. */
function isClosed({ slot, parent, key, scope }: FieldNode): boolean {
  if (!parent) {
    // A root such as `[1]` or `"Sure"` may yet prove to be prose before the answer.
    const isAnswer = slot?.kind === OBJECT && slot.fits && !slot.mayBeProse
    return !!scope.verdict || (isAnswer && !slot.isOpen)
  }
  if (slot) return !slot.fits || (!slot.isOpen && parent.slot?.retractedKey !== `${key}`)
  // Where a schema tells nothing of its parts, only its verdict says which may be missing.
  const isOpaque = scope.tree.schema && !scope.tree.shape
  return isOpaque ? !!scope.verdict : isClosed(parent)
}
