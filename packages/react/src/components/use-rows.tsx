import { isFilling, storePerField } from '@fieldstream/view'
import type { AnyField, Field, FieldStatus } from 'fieldstream'
import { type ReactNode, useMemo } from 'react'
import { useStore } from '../store/use-store.ts'

/** What a list or a table shows while it has no rows. */
export interface NoRowsContent {
  /** Shown until the first item begins. */
  placeholder?: ReactNode
  /** Shown if the list ends with no items, or is `absent`. */
  empty?: ReactNode
  /** Shown if the list ends `invalid` or `interrupted` with no items. */
  fallback?: ReactNode
}

type Input<F extends AnyField> = NonNullable<F['~types']>['input']

/** Nothing where `F` can be a list. Otherwise a prop that cannot be given, and that says why. */
export type ListOnly<F extends AnyField> =
  unknown extends Input<F>
    ? unknown
    : [Extract<Input<F>, readonly unknown[]>] extends [never]
      ? { '`from` and `path` must lead to an array': never }
      : unknown

type RenderRow = (item: Field, index: number) => ReactNode

/** Changes with a field's status and size, and not with what is inside its items. */
const outlineStore = /* @__PURE__ */ storePerField((list: AnyField) => {
  const { status, size } = list
  // Until an item begins, any that the value has are those of the schema's default.
  const preset = size ? undefined : list.value
  return { status, size, defaults: Array.isArray(preset) ? preset.length : 0 }
})

function Row(props: { list: Field; index: number; render: RenderRow }): ReactNode {
  return props.render(props.list.field(props.index), props.index)
}

/** One element for each item that has begun. React skips an element that it has seen before. */
function rowCache(list: Field, render: RenderRow): (size: number) => ReactNode[] {
  const rows: ReactNode[] = []
  return (size) => {
    for (let index = rows.length; index < size; index++) {
      rows.push(<Row key={index} list={list} index={index} render={render} />)
    }
    return rows.slice(0, size)
  }
}

/** A list's status and rows, or the `notice` to show in their place. */
export function useRows(
  list: Field,
  render: RenderRow,
  { placeholder, empty, fallback }: NoRowsContent,
): { status: FieldStatus; rows: ReactNode[]; notice: ReactNode } {
  const { status, size, defaults } = useStore(outlineStore(list))
  let notice: ReactNode
  if (!size) {
    if (isFilling(status)) notice = placeholder
    else if (status === 'invalid' || status === 'interrupted') notice = fallback
    else if (!defaults) notice = empty
  }
  const rowsUpTo = useMemo(() => rowCache(list, render), [list, render])
  return { status, rows: rowsUpTo(notice === undefined ? size || defaults : 0), notice }
}
