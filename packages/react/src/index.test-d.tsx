import type { Field, StreamError, StreamOf } from 'fieldstream'
import { createRef } from 'react'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import {
  type Column,
  StreamingField,
  StreamingForm,
  StreamingList,
  StreamingObject,
  StreamingTable,
  useStreamedField,
  useStreamedObject,
} from './index.ts'

const schema = z.object({
  title: z.string(),
  serves: z.number().default(2),
  made: z.string().transform((text) => new Date(text)),
  note: z.string().nullable().optional(),
  steps: z.array(
    z.object({ text: z.string(), minutes: z.number(), tool: z.object({ name: z.string() }) }),
  ),
})
declare const stream: StreamOf<typeof schema>
declare const untyped: StreamOf<undefined>

export function ObjectHook() {
  const hook = useStreamedObject({
    schema,
    api: '/api',
    headers: async () => ({ authorization: 'token' }),
    fetch,
    onFinish: (result) => expectTypeOf(result.made).toEqualTypeOf<Date>(),
    onError: (error) => expectTypeOf(error).toEqualTypeOf<StreamError>(),
  })
  expectTypeOf(hook.result).toEqualTypeOf<z.output<typeof schema> | undefined>()
  expectTypeOf(hook.object?.made).toEqualTypeOf<string | undefined>()
  expectTypeOf(hook.submit()).toEqualTypeOf<StreamOf<typeof schema>>()
  if (hook.status === 'complete') expectTypeOf(hook.result).toEqualTypeOf<z.output<typeof schema>>()
  const { status, result } = hook
  if (status === 'complete') expectTypeOf(result.made).toEqualTypeOf<Date>()
  hook.submit({ any: 'JSON' })

  const filled = useStreamedObject({ schema, placeholders: true, text: '' })
  expectTypeOf(filled.object.title).toEqualTypeOf<string>()

  const { submit } = useStreamedObject({
    schema,
    source: (dish: string, { signal }) => fetch(dish, { signal }),
  })
  submit('soup')
  // @ts-expect-error the source takes a string
  submit(1)
  // @ts-expect-error the source needs its input
  submit()
  useStreamedObject({ source: () => '{}' }).submit()

  expectTypeOf(useStreamedObject({ text: undefined }).result).toEqualTypeOf<unknown>()
  // @ts-expect-error there is no input
  useStreamedObject({ schema })
  // @ts-expect-error there are two inputs
  useStreamedObject({ schema, api: '/api', text: '' })
}

export function FieldHook() {
  const minutes = useStreamedField(stream, 'steps.0.minutes')
  expectTypeOf(minutes.value).toEqualTypeOf<number | undefined>()
  if (minutes.status === 'complete') expectTypeOf(minutes.value).toEqualTypeOf<number>()

  const { value, status } = useStreamedField(stream.field('steps.0'), 'text')
  if (status === 'complete') expectTypeOf(value).toEqualTypeOf<string>()

  expectTypeOf(useStreamedField(stream.field('title')).value).toEqualTypeOf<string | undefined>()
  expectTypeOf(useStreamedField(stream, ['steps', 0, 'text']).value).toEqualTypeOf<
    string | undefined
  >()
  expectTypeOf(useStreamedField(untyped, 'any.path').value).toEqualTypeOf<unknown>()
  // @ts-expect-error a typo
  useStreamedField(stream, 'steps.0.txet')
}

export const fields = [
  <StreamingField
    key="ref"
    from={stream}
    path="title"
    as="h1"
    ref={createRef<HTMLHeadingElement>()}
  />,
  <StreamingField key="native" from={stream} path="title" as="a" href="/" />,
  // @ts-expect-error a span has no href
  <StreamingField key="not native" from={stream} path="title" href="/" />,
  // @ts-expect-error a typo
  <StreamingField key="typo" from={stream} path="titel" />,
  <StreamingField key="render" from={stream} path="note" fallback={({ value }) => value?.trim()}>
    {(note) => {
      expectTypeOf(note).toEqualTypeOf<string | null>()
      return note
    }}
  </StreamingField>,
]

export const list = (
  <StreamingList from={stream} path="steps" as="ol" start={2}>
    {(step, index) => {
      expectTypeOf(step.field('minutes').value).toEqualTypeOf<number | undefined>()
      // @ts-expect-error a typo
      return <StreamingField from={step} path="txet" id={index.toFixed()} />
    }}
  </StreamingList>
)

declare const maybe: Field<string[] | null | undefined>
export const lists = [
  <StreamingList key="nullable" from={maybe}>
    {() => null}
  </StreamingList>,
  <StreamingList key="untyped" from={untyped} path="a">
    {() => null}
  </StreamingList>,
  // @ts-expect-error a string is no list
  <StreamingList key="string" from={stream} path="title">
    {() => null}
  </StreamingList>,
  // @ts-expect-error an object is no list
  <StreamingTable key="object" from={stream} />,
]

export function Generic<T>({ items }: { items: Field<T[]> }) {
  return <StreamingList from={items}>{() => null}</StreamingList>
}

const step = stream.field('steps.0')
const columns: Column<typeof step>[] = ['text', { path: 'minutes', render: (n) => n.toFixed() }]
export const tables = [
  <StreamingTable key="outside" from={stream} path="steps" columns={columns} />,
  <StreamingTable
    key="inline"
    from={stream}
    path="steps"
    columns={[
      'tool.name',
      {
        path: 'minutes',
        render(minutes) {
          expectTypeOf(minutes).toEqualTypeOf<number>()
          return minutes
        },
      },
    ]}
  />,
  <StreamingTable key="untyped" from={untyped} columns={['a', { path: 'b.c', render: String }]} />,
  // @ts-expect-error a typo
  <StreamingTable key="typo" from={stream} path="steps" columns={['txet']} />,
  // @ts-expect-error a typo
  <StreamingTable key="typo in options" from={stream} path="steps" columns={[{ path: 'txet' }]} />,
]

export const objects = [
  <StreamingObject
    key="typed"
    from={stream}
    overrides={{
      'steps.*.minutes': (minutes) => {
        expectTypeOf(minutes.value).toEqualTypeOf<number | undefined>()
        return null
      },
      title: (title) => <StreamingField from={title} as="h1" />,
    }}
  />,
  <StreamingObject key="untyped" from={untyped} overrides={{ 'a.*': (field) => field.status }} />,
  // @ts-expect-error a typo
  <StreamingObject key="typo" from={stream} overrides={{ 'steps.*.txet': () => null }} />,
]

export const forms = [
  <StreamingForm
    key="root"
    from={stream}
    onSubmit={(value) => expectTypeOf(value).toEqualTypeOf<z.output<typeof schema>>()}
  />,
  <StreamingForm
    key="below"
    from={stream}
    path="steps.0.tool"
    onSubmit={(tool) => expectTypeOf(tool.name).toEqualTypeOf<string>()}
  />,
]
