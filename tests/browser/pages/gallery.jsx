// The components that the test chooses, each with an answer that the test writes.
import 'fieldstream/styles.css'
import { createStream } from 'fieldstream'
import {
  StreamingField,
  StreamingForm,
  StreamingList,
  StreamingObject,
  StreamingSwitch,
  StreamingTable,
} from 'fieldstream/react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { z } from 'zod'

const address = z.object({ city: z.string() }).meta({ title: 'Address' })
const product = z.object({
  name: z.string(),
  maker: z.string(),
  price: z.number().min(0),
  note: z.string(),
})
const schema = z.object({
  title: z.string(),
  blocks: z.array(
    z.discriminatedUnion('type', [
      z.object({ type: z.literal('text'), body: z.string() }),
      z.object({ type: z.literal('steps'), steps: z.array(z.string()) }),
    ]),
  ),
  products: z.array(product),
  order: z.object({
    email: z.email().describe('We send the receipt here'),
    due: z.iso.date(),
    state: z.enum(['in_review', 'shipped']),
    isGift: z.boolean(),
    billing: address,
    shipping: address,
    tags: z.array(z.string()).min(1),
    lines: z.array(z.object({ name: z.string(), count: z.int().min(1) })),
    note: z.string(),
    isUrgent: z.boolean(),
  }),
})

const drawItem = (row) => (
  <li>
    <StreamingField from={row} path="name" as="b" /> <StreamingField from={row} path="note" />
  </li>
)
const cases = {
  text: ({ field }) => <StreamingField from={field} path="body" as="p" />,
  steps: ({ field }) => (
    <StreamingList from={field} path="steps" as="ol">
      {(step) => <StreamingField from={step} as="li" />}
    </StreamingList>
  ),
}

const views = {
  field: (from) => <StreamingField from={from} path="title" as="p" />,
  list: (from, props) => (
    <StreamingList from={from} path="products" as="ol" {...props}>
      {drawItem}
    </StreamingList>
  ),
  table: (from, props) => <StreamingTable from={from} path="products" caption="Stock" {...props} />,
  switch: (from) => (
    <StreamingList from={from} path="blocks">
      {(block) => (
        <StreamingSwitch from={block} on="type" cases={cases} fallback={<p>Cannot be shown</p>} />
      )}
    </StreamingList>
  ),
  object: (from) => <StreamingObject from={from} path="order" />,
  form: (from) => <StreamingForm from={from} path="order" onSubmit={window.onSubmit} />,
}

const root = createRoot(document.querySelector('main'))
document.body.style.font = '16px/1.5 system-ui, sans-serif'

window.show = (exhibits) => {
  window.streams = exhibits.map(() => createStream({ schema }))
  const sections = exhibits.map(([name, props = {}], index) => {
    const title = `${name} ${JSON.stringify(props)}`
    return (
      <section key={title} title={title}>
        {views[name](streams[index], props)}
      </section>
    )
  })
  flushSync(() => root.render(sections))
}
