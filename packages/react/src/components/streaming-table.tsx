import { fieldAt, statusStore, storePerField } from '@fieldstream/view'
import { type AnyField, describeField, type Field, type FieldAt, type PathInput } from 'fieldstream'
import { forwardRef, memo, type ReactNode, type Ref, useCallback, useMemo } from 'react'
import { useStore } from '../store/use-store.ts'
import { humanize } from './label.ts'
import { type FieldProps, statusAttributes, type WithNativeProps } from './props.ts'
import { type FieldContent, StreamingField, toText } from './streaming-field.tsx'
import { type ListOnly, type NoRowsContent, useRows } from './use-rows.tsx'

/** The paths into `T`, three levels deep, which is as deep as a cell can sensibly reach. */
type CellPath<T, Levels extends unknown[] = [1, 2, 3]> = unknown extends T
  ? string
  : Levels extends [unknown, ...infer Rest]
    ? T extends readonly unknown[]
      ? Below<number extends T['length'] ? '0' : keyof T & `${number}`, T[number], Rest>
      : T extends object
        ? { [K in keyof T & string]-?: Below<K, T[K], Rest> }[keyof T & string]
        : never
    : never

type Below<K extends string, T, Levels extends unknown[]> = K | `${K}.${CellPath<T, Levels>}`

interface ColumnAt<Item extends AnyField, P>
  extends Omit<FieldContent<FieldAt<Item, P>>, 'children'> {
  /** Where the cell's field is, relative to the row. */
  path: P
  /** Default: the field's title in the schema, else its key. */
  header?: ReactNode
  /** Draws the cell's value, once there is one. */
  render?: FieldContent<FieldAt<Item, P>>['children']
  /** Set on the header and on every cell of the column. */
  className?: string | undefined
}

/** A column of a table whose rows are `Item` fields: a path, or a path with options. */
export type Column<Item extends AnyField = Field> =
  CellPath<NonNullable<Item['~types']>['input']> extends infer P
    ? P extends string
      ? P | ColumnAt<Item, P>
      : never
    : never

interface OwnProps<F extends AnyField, P> extends FieldProps<F, P>, NoRowsContent {
  /** Default: each member that the schema declares for a row, else each that a row has. */
  columns?: readonly NoInfer<Column<FieldAt<FieldAt<F, P>, number>>>[] | undefined
  caption?: ReactNode
}

/** The props of `StreamingTable`. */
export type StreamingTableProps<
  F extends AnyField = Field,
  P extends PathInput = [],
> = WithNativeProps<'table', OwnProps<F, P>>

type AnyColumn = ColumnAt<Field, PathInput>

interface RowProps {
  row: Field
  columns: AnyColumn[]
}

/** Changes with the keys of a list's rows. `null` among them stands for rows that are no objects. */
const rowKeysStore = /* @__PURE__ */ storePerField(({ value }: Field) => {
  const keys = new Set<string | null>()
  for (const row of Array.isArray(value) ? value : []) {
    if (row == null) continue
    const isObject = typeof row === 'object' && !Array.isArray(row)
    for (const key of isObject ? Object.keys(row) : [null]) keys.add(key)
  }
  // A string, so that equal keys compare equal.
  return { found: JSON.stringify([...keys]) }
})

function expand(columns: readonly Column[] | undefined, row: Field, found?: string): AnyColumn[] {
  if (columns)
    return columns.map((column) => (typeof column === 'string' ? { path: column } : column))
  if (!found) return describeField(row).keys.map((key) => ({ path: [key] }))
  const keys: (string | null)[] = JSON.parse(found)
  // These keys are the model's text, and are shown as written.
  return keys.map((key) => ({ path: key === null ? [] : [key], header: key ?? 'Value' }))
}

/** A cell's value as words: `a, b` for a list, and `a: 1, b: 2` for an object. */
function toWords(value: unknown): string {
  if (value === null || typeof value !== 'object') return toText(value)
  const parts = Array.isArray(value)
    ? value.map(toWords)
    : Object.entries(value).map(([key, member]) => `${key}: ${toWords(member)}`)
  return parts.filter(Boolean).join(', ')
}

function headerOf({ path, header }: AnyColumn, row: Field): ReactNode {
  if (header !== undefined) return header
  const cell = fieldAt(row, path)
  return describeField(cell).title ?? humanize(`${cell.path.at(-1)}`)
}

function TableHead({ row, columns }: RowProps): ReactNode {
  return (
    <thead>
      <tr>
        {columns.map((column, index) => (
          <th key={index} scope="col" className={column.className}>
            {headerOf(column, row)}
          </th>
        ))}
      </tr>
    </thead>
  )
}

function TableRow({ row, columns }: RowProps): ReactNode {
  const { status } = useStore(statusStore(row))
  return (
    <tr {...statusAttributes('row', row, status)}>
      {columns.map(({ header: _, render = toWords, path, ...content }, index) => (
        <StreamingField key={index} from={fieldAt(row, path)} as="td" {...content}>
          {render}
        </StreamingField>
      ))}
    </tr>
  )
}

function TableElement(
  {
    from,
    path,
    columns,
    caption,
    placeholder,
    empty,
    fallback,
    ...native
  }: OwnProps<Field, PathInput>,
  ref: Ref<HTMLTableElement>,
): ReactNode {
  const list = fieldAt(from, path)
  const first = list.field(0)
  const isKnown = columns || describeField(first).keys.length
  const { found } = useStore<{ found?: string; status?: unknown }>(
    (isKnown ? statusStore : rowKeysStore)(list),
  )
  const expanded = useMemo(() => expand(columns, first, found), [columns, first, found])
  const head = useMemo(() => <TableHead row={first} columns={expanded} />, [first, expanded])
  const renderRow = useCallback(
    (row: Field) => <TableRow row={row} columns={expanded} />,
    [expanded],
  )
  const { status, rows, notice } = useRows(list, renderRow, { placeholder, empty, fallback })
  return (
    <table {...statusAttributes('table', list, status)} {...native} ref={ref}>
      {caption !== undefined && <caption>{caption}</caption>}
      {expanded.length > 0 && head}
      <tbody>
        {notice !== undefined && (
          <tr>
            <td colSpan={expanded.length || 1}>{notice}</td>
          </tr>
        )}
        {rows}
      </tbody>
    </table>
  )
}

/**
 * A list of objects as a table whose cells fill one by one.
 *
 * @example
 * <StreamingTable
 *   from={stream}
 *   path="products"
 *   columns={['name', { path: 'price', render: (price) => price.toFixed(2) }]}
 * />
 */
export const StreamingTable = /* @__PURE__ */ memo(/* @__PURE__ */ forwardRef(TableElement)) as <
  F extends AnyField,
  const P extends PathInput = [],
>(
  props: StreamingTableProps<F, P> & NoInfer<ListOnly<FieldAt<F, P>>>,
) => ReactNode
