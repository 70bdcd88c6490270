import { StreamingField, StreamingList, StreamingTable } from 'fieldstream/react'
import { z } from 'zod'

const product = z.object({
  name: z.string(),
  maker: z.string(),
  price: z.number(),
  note: z.string(),
})
const schema = z.object({ rows: z.array(product) })

const products = {
  schema,
  start: '{"rows":[',
  row: (index) =>
    `${JSON.stringify({
      name: `Kettle ${index}`,
      maker: 'Northern Works',
      price: 20 + (index % 70),
      note: 'Boils a litre in three minutes',
    })},`,
}

const drawItem = (row) => (
  <li>
    <StreamingField from={row} path="name" as="b" /> <StreamingField from={row} path="note" />
  </li>
)

const list =
  (long) =>
  ({ stream }) => (
    <StreamingList from={stream} path="rows" as="ol" long={long}>
      {drawItem}
    </StreamingList>
  )

const table =
  (long) =>
  ({ stream }) => <StreamingTable from={stream} path="rows" long={long} />

export const cases = {
  'StreamingList, long': { ...products, View: list(true) },
  'StreamingTable, long': { ...products, View: table(true) },
  'StreamingTable, long, no schema': { ...products, schema: undefined, View: table(true) },
  'StreamingList, plain': { ...products, View: list(false), isBaseline: true },
  'StreamingTable, plain': { ...products, View: table(false), isBaseline: true },
}
