import { useChat } from '@ai-sdk/react'
import { DefaultChatTransport } from 'ai'
import { memo, useImperativeHandle } from 'react'
import { schemas } from '../schemas.js'

const COLUMNS = Object.keys(schemas.table.shape.rows.element.shape)

// Each row is a new object after each token, so `memo` works only on its spread members.
const Row = memo((row) => (
  <tr>
    {COLUMNS.map((column) => (
      <td key={column}>{String(row[column] ?? '')}</td>
    ))}
  </tr>
))

const TOOLS = {
  'tool-prose': ({ title, sections }) => (
    <>
      <h3>{title}</h3>
      <div>
        {sections?.map(({ heading, body }, index) => (
          <section key={index}>
            <h4>{heading}</h4>
            <p>{body}</p>
          </section>
        ))}
      </div>
    </>
  ),
  'tool-table': ({ title, rows }) => (
    <table>
      <caption>{title}</caption>
      <tbody>
        {rows?.map((row, index) => (
          <Row key={index} {...row} />
        ))}
      </tbody>
    </table>
  ),
  'tool-code': ({ language, code }) => (
    <>
      <h3>{language}</h3>
      <pre>{code}</pre>
    </>
  ),
}

function Part({ part: { type, text, input = {}, output } }) {
  if (type === 'step-start') return null
  if (!TOOLS[type]) return <p>{text}</p>
  return (
    <div>
      {TOOLS[type](input)}
      <output>{output}</output>
    </div>
  )
}

const Message = memo(({ message: { role, parts } }) =>
  role === 'user' ? (
    <h2>{parts[0].text}</h2>
  ) : (
    <article>
      {parts.map((part, index) => (
        <Part key={index} part={part} />
      ))}
    </article>
  ),
)

// Like Fieldstream's chat, it sends only the question.
const transport = new DefaultChatTransport({
  api: '/answer',
  prepareSendMessagesRequest: ({ messages }) => ({
    body: { question: messages.at(-1).parts[0].text },
  }),
})

export function AiSdkChat({ ref, throttle }) {
  const { messages, sendMessage } = useChat({ transport, experimental_throttle: throttle })
  useImperativeHandle(ref, () => (text) => sendMessage({ text }))
  return messages.map((message) => <Message key={message.id} message={message} />)
}
