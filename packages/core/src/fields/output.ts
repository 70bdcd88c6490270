import { after, type Verdict, validationError } from '../schema/validate.ts'
import { STATUS } from '../tree/news.ts'
import type { FieldNode } from './field-node.ts'
import { isFilling } from './status.ts'
import { judgementOf } from './verdict.ts'

/** `Field.done()` for the present value, even where an earlier one has settled it. */
export function outputOf(field: FieldNode): Promise<unknown> {
  let resolve: (value: unknown) => void
  let reject: (reason: unknown) => void
  const promise = new Promise((...settle) => ([resolve, reject] = settle))
  promise.catch(() => {})

  // React's `use()` reads a promise that carries its outcome without suspending first.
  function succeed(value: unknown): void {
    Object.assign(promise, { status: 'fulfilled', value })
    resolve(value)
  }
  function fail(reason: unknown): void {
    Object.assign(promise, { status: 'rejected', reason })
    reject(reason)
  }

  function check(): void {
    const { status, parent, scope } = field
    if (isFilling(status)) return
    unsubscribe()
    if (status === 'interrupted') fail(scope.error)
    else if (status === 'invalid') fail(parent ? validationError(field.issues) : scope.error)
    else {
      after(judgementOf(field) as Verdict, ({ value, issues }) =>
        issues ? fail(validationError(issues)) : succeed(value),
      )
    }
  }
  const unsubscribe = field.listen(STATUS, check)
  check()
  return promise
}
