import { statusStore } from '@fieldstream/view'
import type { AnswerPart, DataPart, FieldStatus, TextPart, ToolPart } from 'fieldstream'
import type { ReactNode } from 'react'
import { statusAttributes } from '../components/props.ts'
import { StreamingField } from '../components/streaming-field.tsx'
import { StreamingObject } from '../components/streaming-object.tsx'
import { useWording } from '../components/wording.tsx'
import { useStore } from '../store/use-store.ts'

/** The model's prose, as plain text. */
export function DefaultText({ part }: { part: TextPart }): ReactNode {
  return <StreamingField from={part.text} as="p" dir="auto" data-part="text" />
}

/** The model's reasoning, folded away. */
export function DefaultReasoning({ part }: { part: TextPart }): ReactNode {
  const { reasoning = 'Reasoning' } = useWording()
  const { status } = useStore(statusStore(part.text))
  return (
    <details {...statusAttributes('part', part.text, status)} data-part="reasoning">
      <summary>{reasoning}</summary>
      <StreamingField from={part.text} as="p" dir="auto" />
    </details>
  )
}

/** A call is `streaming` from its first argument until its result, if one is to come. */
function callStatus(input: FieldStatus, output: FieldStatus): FieldStatus {
  if (input !== 'complete' || output === 'absent') return input
  return output === 'pending' ? 'streaming' : output
}

/** A call's name and arguments, and its result or failure once there is one. */
export function DefaultTool({ part: { name, input, output } }: { part: ToolPart }): ReactNode {
  const { toolInput = 'Input', toolOutput = 'Result', toolFailure = 'Failed' } = useWording()
  const called = useStore(statusStore(input)).status
  const answered = useStore(statusStore(output)).status
  const hasOutput =
    answered === 'streaming' ||
    answered === 'complete' ||
    answered === 'invalid' ||
    output.value !== undefined
  const status = callStatus(called, answered)
  return (
    <details {...statusAttributes('part', input, status)} data-part="tool" data-name={name} open>
      <summary dir="auto">{name}</summary>
      <dl>
        <dt>{toolInput}</dt>
        <dd>
          <StreamingObject from={input} />
        </dd>
        {hasOutput && (
          <>
            <dt>{answered === 'invalid' ? toolFailure : toolOutput}</dt>
            <dd>
              <StreamingObject from={output} />
            </dd>
          </>
        )}
      </dl>
    </details>
  )
}

/** The structured answer, labelled from its schema. */
export function DefaultAnswer({ part }: { part: AnswerPart }): ReactNode {
  return <StreamingObject from={part.stream} data-part="answer" />
}

/** A source, a file or a custom part, folded away. Its URLs stay text, so nothing is loaded. */
export function DefaultData({ part: { name, data } }: { part: DataPart }): ReactNode {
  const { status } = useStore(statusStore(data))
  return (
    <details {...statusAttributes('part', data, status)} data-part="data" data-name={name}>
      <summary dir="auto">{name}</summary>
      <StreamingObject from={data} />
    </details>
  )
}
