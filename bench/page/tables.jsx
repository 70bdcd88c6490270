// The same table, written for each contender. Each starts its request when it mounts.
import { experimental_useObject as useObject } from '@ai-sdk/react'
import { StreamingField, StreamingList, useStreamedObject } from 'fieldstream/react'
import { memo, useEffect, useRef } from 'react'
import { schemas } from '../schemas.js'

const schema = schemas.table
const COLUMNS = Object.keys(schema.shape.rows.element.shape)

function useOnMount(submit) {
  const first = useRef(submit)
  useEffect(() => void first.current({}), [])
}

const drawRow = (row) => (
  <tr>
    {COLUMNS.map((column) => (
      <StreamingField key={column} from={row} path={column} as="td" />
    ))}
  </tr>
)

function FieldstreamTable(callbacks) {
  const { stream, submit } = useStreamedObject({ schema, api: '/answer', ...callbacks })
  useOnMount(submit)
  return (
    <table>
      <StreamingField from={stream} path="title" as="caption" />
      <StreamingList from={stream} path="rows" as="tbody">
        {drawRow}
      </StreamingList>
    </table>
  )
}

const Cell = memo(({ value }) => <td>{String(value ?? '')}</td>)

function PlainRow(row) {
  return (
    <tr>
      {COLUMNS.map((column) => (
        <Cell key={column} value={row[column]} />
      ))}
    </tr>
  )
}

const withUseObject = (Row) =>
  function UseObjectTable(callbacks) {
    const { object, submit } = useObject({ schema, api: '/answer', ...callbacks })
    useOnMount(submit)
    return (
      <table>
        <caption>{object?.title}</caption>
        <tbody>
          {object?.rows?.map((row, index) => (
            <Row key={index} {...row} />
          ))}
        </tbody>
      </table>
    )
  }

export const tables = {
  fieldstream: FieldstreamTable,
  cells: withUseObject(PlainRow),
  // Every row is a new object after every chunk, so `memo` works only on its spread members.
  rows: withUseObject(memo(PlainRow)),
}
