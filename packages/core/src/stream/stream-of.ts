import type { AnyField } from '../fields/field.ts'
import type { FieldNode } from '../fields/field-node.ts'
import { STATUS } from '../tree/news.ts'
import type { Stream } from './stream.ts'

/** The stream that a field belongs to. */
export function streamOf(field: AnyField): Stream {
  let node = field as FieldNode
  while (node.parent) node = node.parent
  return node as AnyField as Stream
}

/** `subscribe`, for changes of a field's status. It hears other writes only if someone else does. */
export function onStatus(field: AnyField, listener: () => void): () => void {
  return (field as FieldNode).listen(STATUS, listener)
}
