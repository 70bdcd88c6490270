import type { AnswerPart, Part, StreamOf, ToolPart, Turn } from 'fieldstream'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import { StreamingField, StreamingTurn, useStreamedObject, useStreamedTurn } from '../index.ts'

const tools = { weather: z.object({ city: z.string() }), add: z.object({ sum: z.number() }) }
const schema = z.object({ warmest: z.string() })

declare const readable: ReadableStream<Uint8Array>
declare function Weather(props: { part: ToolPart<'weather', StreamOf<typeof tools.weather>> }): null
declare function AnyCall(props: { part: ToolPart }): null
declare function Answer(props: { part: AnswerPart<StreamOf<typeof schema>> }): null

export function TurnHook() {
  const { turn, parts, status, submit } = useStreamedTurn({
    source: (question: string) => question,
    tools,
    schema,
    onFinish: (all) =>
      expectTypeOf(all).toEqualTypeOf<readonly Part<typeof tools, typeof schema>[]>(),
  })
  expectTypeOf(submit('Why?')).toEqualTypeOf<Turn<typeof tools, typeof schema>>()
  expectTypeOf(turn.answer).toEqualTypeOf<StreamOf<typeof schema>>()
  expectTypeOf(status).toEqualTypeOf<
    'idle' | 'pending' | 'streaming' | 'complete' | 'interrupted'
  >()
  for (const part of parts) {
    if (part.type === 'tool' && part.name === 'add') {
      expectTypeOf(part.input.field('sum').value).toEqualTypeOf<number | undefined>()
    }
  }
  // @ts-expect-error the source takes a string
  submit(1)
  expectTypeOf(
    useStreamedTurn({ api: '/api', resume: 'chat' }).turn.answer,
  ).toEqualTypeOf<undefined>()
  // @ts-expect-error there is no input
  useStreamedTurn({ tools })
  // @ts-expect-error a turn has no `text` input
  useStreamedTurn({ text: '' })
  // @ts-expect-error only an `api` can be resumed
  useStreamedTurn({ source: () => '', resume: 'chat' })
}

export function Inputs() {
  useStreamedTurn({ initial: readable })
  useStreamedObject({ schema, initial: readable, api: '/api' })
  expectTypeOf(useStreamedObject({ schema, value: {}, done: true }).result).toEqualTypeOf<
    { warmest: string } | undefined
  >()
  // @ts-expect-error there are two inputs
  useStreamedObject({ value: {}, text: '' })
}

export function Parts({ turn, plain }: { turn: Turn<typeof tools, typeof schema>; plain: Turn }) {
  return (
    <>
      <StreamingTurn from={turn} tools={{ weather: Weather }} tool={AnyCall} answer={Answer} />
      <StreamingTurn
        from={turn}
        as="li"
        value={1}
        text={({ part }) => <StreamingField from={part.text} />}
        tools={{ add: ({ part }) => <StreamingField from={part.input} path="sum" /> }}
        answer={({ part }) => <StreamingField from={part.stream} path="warmest" />}
        fallback={(error) => error.code}
      />
      <StreamingTurn from={plain} tools={{ anything: AnyCall }} />
      <StreamingTurn from={turn} tools={{ add: AnyCall }} />
      {/* @ts-expect-error there is no such tool */}
      <StreamingTurn from={turn} tools={{ wether: AnyCall }} />
      {/* @ts-expect-error it draws another tool */}
      <StreamingTurn from={turn} tools={{ add: Weather }} />
      {/* @ts-expect-error a stream is no turn */}
      <StreamingTurn from={turn.answer} />
    </>
  )
}
