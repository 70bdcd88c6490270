import { StreamingField, StreamingList, StreamingTurn, useStreamedTurn } from 'fieldstream/react'
import { memo, useImperativeHandle, useState } from 'react'
import { schemas } from '../schemas.js'

const COLUMNS = Object.keys(schemas.table.shape.rows.element.shape)

const drawRow = (row) => (
  <tr>
    {COLUMNS.map((column) => (
      <StreamingField key={column} from={row} path={column} as="td" />
    ))}
  </tr>
)

const drawSection = (section) => (
  <section>
    <StreamingField from={section} path="heading" as="h4" />
    <StreamingField from={section} path="body" as="p" />
  </section>
)

const call =
  (draw) =>
  ({ part }) => (
    <div>
      {draw(part.input)}
      <StreamingField from={part.output} as="output" />
    </div>
  )

const TOOLS = {
  prose: call((input) => (
    <>
      <StreamingField from={input} path="title" as="h3" />
      <StreamingList from={input} path="sections">
        {drawSection}
      </StreamingList>
    </>
  )),
  table: call((input) => (
    <table>
      <StreamingField from={input} path="title" as="caption" />
      <StreamingList from={input} path="rows" as="tbody">
        {drawRow}
      </StreamingList>
    </table>
  )),
  code: call((input) => (
    <>
      <StreamingField from={input} path="language" as="h3" />
      <StreamingField from={input} path="code" as="pre" />
    </>
  )),
}

const Text = ({ part }) => <StreamingField from={part.text} as="p" />

const Message = memo(({ question, turn }) => (
  <>
    <h2>{question}</h2>
    <StreamingTurn from={turn} as="article" text={Text} reasoning={Text} tools={TOOLS} />
  </>
))

export function FieldstreamChat({ ref }) {
  const { submit } = useStreamedTurn({ api: '/answer', tools: schemas })
  const [messages, setMessages] = useState([])
  useImperativeHandle(ref, () => async (question) => {
    const turn = submit({ question })
    setMessages((earlier) => [...earlier, { question, turn }])
    await turn.done()
  })
  return messages.map((message, index) => <Message key={index} {...message} />)
}
