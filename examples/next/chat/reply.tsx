'use client'

import type { AnswerPart, StreamOf, TextPart, ToolPart, Turn } from 'fieldstream'
import {
  StreamingField,
  StreamingList,
  StreamingMarkdown,
  StreamingTurn,
  useStreamedField,
} from 'fieldstream/react'
import { forecast, type schema, type tools } from './schemas'

export type ChatTurn = Turn<typeof tools, typeof schema>

function Prose({ part }: { part: TextPart }) {
  return <StreamingMarkdown from={part.text} />
}

function Weather({ part }: { part: ToolPart<'weather', StreamOf<typeof tools.weather>> }) {
  const { status, value } = useStreamedField(part.output)
  const { data } = forecast.safeParse(value)
  const missing = status === 'pending' ? '…' : 'no forecast'
  return (
    <p className="weather">
      <StreamingField from={part.input} path="city" as="b" />{' '}
      {data ? `${data.celsius} °C, ${data.sky}` : missing}
    </p>
  )
}

function Advice({ part }: { part: AnswerPart<StreamOf<typeof schema>> }) {
  return (
    <section className="advice">
      Go to <StreamingField from={part.stream} path="warmest" as="b" /> and pack:
      <StreamingList from={part.stream} path="pack" as="ul">
        {(item) => <StreamingField from={item} as="li" />}
      </StreamingList>
    </section>
  )
}

/** One turn of the assistant, however it reached the browser. */
export function Reply({ turn }: { turn: ChatTurn }) {
  return (
    <StreamingTurn
      from={turn}
      text={Prose}
      tools={{ weather: Weather }}
      answer={Advice}
      placeholder="…"
      fallback={({ code, message }) => (
        <p className="ending">{code === 'aborted' ? 'Stopped.' : message}</p>
      )}
    />
  )
}
