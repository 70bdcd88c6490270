import { type AnyField, describeField, type Field, type FieldAt, type PathInput } from 'fieldstream'
import { forwardRef, memo, type ReactNode, type Ref, useCallback, useMemo } from 'react'
import { fieldAt, statusStore } from '../store/field-state.ts'
import { useStore } from '../store/field-store.ts'
import { humanize } from './label.ts'
import { type FieldProps, statusAttributes, type WithNativeProps } from './props.ts'
import { type FieldContent, StreamingField } from './streaming-field.tsx'
import { type NoRowsContent, useRows } from './use-rows.tsx'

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
  /** Default: each member that the schema declares for a row. */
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

function expand(columns: readonly Column[] | undefined, row: Field): AnyColumn[] {
  if (columns)
    return columns.map((column) => (typeof column === 'string' ? { path: column } : column))
  const { keys } = describeField(row)
  if (keys.length) return keys.map((key) => ({ path: [key] }))
  throw new TypeError(
    'StreamingTable needs `columns`: the schema does not list the members of a row.',
  )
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
      {columns.map(({ header: _, render, path, ...content }, index) => (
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
  const expanded = useMemo(() => expand(columns, first), [columns, first])
  const head = useMemo(() => <TableHead row={first} columns={expanded} />, [first, expanded])
  const renderRow = useCallback(
    (row: Field) => <TableRow row={row} columns={expanded} />,
    [expanded],
  )
  const { status, rows, notice } = useRows(list, renderRow, { placeholder, empty, fallback })
  return (
    <table {...statusAttributes('table', list, status)} {...native} ref={ref}>
      {caption !== undefined && <caption>{caption}</caption>}
      {head}
      <tbody>
        {notice !== undefined && (
          <tr>
            <td colSpan={expanded.length}>{notice}</td>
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
  props: StreamingTableProps<F, P>,
) => ReactNode
