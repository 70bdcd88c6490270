import { StreamError } from '../errors/stream-error.ts'
import { ARRAY } from '../json/kind.ts'
import type { AnyField } from './field.ts'
import type { FieldNode } from './field-node.ts'

// Each iterator keeps only its place in the field, so a late reader gets everything and a slow one
// builds up no queue.

/** Whether a field has reached one of its four last statuses. */
export function isSettled({ status }: AnyField): boolean {
  return status !== 'pending' && status !== 'streaming'
}

function nextChange(field: AnyField): Promise<void> {
  return new Promise((resolve) => {
    const unsubscribe = field.subscribe(() => resolve(unsubscribe()))
  })
}

/** Gives a check that throws if the field has started again since part of it was handed out. */
function restartGuard(field: FieldNode): (handedOut: number) => void {
  let { restarts } = field
  return (handedOut) => {
    if (handedOut && restarts !== field.restarts) {
      const message = 'The model wrote this field again, so what was read of it is void.'
      throw new StreamError('syntax', message, { path: field.path })
    }
    restarts = field.restarts
  }
}

/** `Field.deltas()`. */
export async function* deltasOf(field: FieldNode): AsyncGenerator<string> {
  const guard = restartGuard(field)
  for (let sent = 0; ; ) {
    guard(sent)
    const { text, shown } = field.slot ?? {}
    const piece = text ? text.since(sent) : typeof shown === 'string' && shown.slice(sent)
    if (piece) {
      sent += piece.length
      yield piece
    } else if (isSettled(field)) return void (await field.output())
    else await nextChange(field)
  }
}

/** `Field.items()`. */
export async function* itemsOf(field: FieldNode, skipInvalid?: boolean): AsyncGenerator<unknown> {
  const guard = restartGuard(field)
  for (let index = 0; ; ) {
    guard(index)
    if (index < field.size && field.slot?.kind === ARRAY) {
      const item = field.field(index)
      if (!isSettled(item)) await nextChange(item)
      else {
        index++
        if (skipInvalid && item.status === 'invalid') continue
        const value = await item.output()
        guard(index)
        yield value
      }
    } else if (isSettled(field)) {
      // The skipped items make the list invalid too, which is no news.
      const { issues, path } = field
      const isOnlyItems = issues[0] && issues.every((issue) => issue.path.length > path.length)
      if (!(skipInvalid && isOnlyItems)) await field.output()
      return
    } else await nextChange(field)
  }
}
