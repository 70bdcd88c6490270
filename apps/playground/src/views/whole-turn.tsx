import type {
  AnswerPart,
  AnyTurn,
  DataPart,
  Part,
  Stream,
  TextPart,
  ToolPart,
  TurnOptions,
} from 'fieldstream'
import {
  StreamingMarkdown,
  StreamingObject,
  StreamingTurn,
  useStreamedField,
} from 'fieldstream/react'
import { createContext, type ReactNode, use } from 'react'
import { draw } from './by-field.tsx'
import { statusLabel } from './outcome.tsx'

const OptionsContext = createContext<TurnOptions>({})

/** The JSON in a part, if it has any. */
export function streamOf(part: Part): Stream | undefined {
  return part.type === 'tool' ? part.input : part.type === 'answer' ? part.stream : undefined
}

/** Whether a schema applies to `part`. */
export function isChecked(part: Part, { tools = {} }: TurnOptions): boolean {
  return part.type === 'answer' || (part.type === 'tool' && Object.hasOwn(tools, part.name))
}

function Card({
  title,
  part,
  children,
}: {
  title: string
  part: Part
  children: ReactNode
}): ReactNode {
  const stream = streamOf(part)
  return (
    <section className="part" data-type={part.type}>
      <header>
        <code>{title}</code>
        {stream && <Status stream={stream} isChecked={isChecked(part, use(OptionsContext))} />}
      </header>
      {children}
    </section>
  )
}

function Status({ stream, isChecked }: { stream: Stream; isChecked: boolean }): ReactNode {
  return statusLabel(useStreamedField(stream).status, isChecked)
}

function Text({ part }: { part: TextPart }): ReactNode {
  return (
    <Card title={part.type} part={part}>
      <StreamingMarkdown from={part.text} />
    </Card>
  )
}

function Call({ part }: { part: ToolPart }): ReactNode {
  const { status } = useStreamedField(part.output)
  return (
    <Card title={`${part.name}()`} part={part}>
      {draw(part.input)}
      {(status === 'complete' || status === 'invalid') && (
        <footer>
          <code>result</code>
          <StreamingObject from={part.output} />
        </footer>
      )}
    </Card>
  )
}

function Value({ part }: { part: AnswerPart | DataPart }): ReactNode {
  const isAnswer = part.type === 'answer'
  return (
    <Card title={isAnswer ? 'answer' : part.name} part={part}>
      {isAnswer ? draw(part.stream) : <StreamingObject from={part.data} />}
    </Card>
  )
}

/** Each part of a turn on a card of its own, with the status of its JSON. */
export function WholeTurn({
  turn,
  options,
}: {
  turn: AnyTurn<Part>
  options: TurnOptions
}): ReactNode {
  return (
    <OptionsContext value={options}>
      <StreamingTurn
        from={turn}
        text={Text}
        reasoning={Text}
        tool={Call}
        answer={Value}
        data={Value}
      />
    </OptionsContext>
  )
}
