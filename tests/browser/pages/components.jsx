import 'fieldstream/styles.css'
import { createStream } from 'fieldstream'
import {
  StreamingField,
  StreamingForm,
  StreamingList,
  StreamingObject,
  StreamingTable,
} from 'fieldstream/react'
import { createRoot } from 'react-dom/client'
import { z } from 'zod'

const schema = z.object({
  title: z.string().meta({ description: 'As on the menu' }),
  serves: z.int().min(1),
  level: z.enum(['easy', 'hard']),
  isVegan: z.boolean(),
  tags: z.array(z.string()),
  items: z.array(z.object({ name: z.string(), grams: z.number() })),
  note: z.string(),
})

/** The test writes to it. */
const stream = createStream({ schema })
window.stream = stream

createRoot(document.querySelector('main')).render(
  <>
    <StreamingField from={stream} path="title" as="h1" placeholder="A recipe" />
    <StreamingList from={stream} path="tags" as="ul" placeholder="Looking…">
      {(tag) => <StreamingField from={tag} as="li" />}
    </StreamingList>
    <StreamingTable from={stream} path="items" caption="Ingredients" placeholder="Weighing…" />
    <StreamingList from={stream} path="tags" id="bare-list">
      {(tag) => <StreamingField from={tag} />}
    </StreamingList>
    <StreamingTable from={stream} path="items" id="bare-table" />
    <StreamingForm from={stream} onSubmit={() => {}} />
    <StreamingObject from={stream} />
  </>,
)
