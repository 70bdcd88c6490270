import { createStream, type Field, type FieldOf } from 'fieldstream'
import type { ReactNode } from 'react'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import { StreamingField, StreamingList, StreamingSwitch } from '../index.ts'

const text = z.object({ type: z.literal('text'), body: z.string() })
const chart = z.object({
  type: z.enum(['bar', 'line']),
  points: z.array(z.number()),
  day: z.string().transform((day) => new Date(day)),
})
const schema = z.object({ blocks: z.array(z.discriminatedUnion('type', [text, chart])) })
const stream = createStream({ schema })
const block = stream.field('blocks.0')

declare function Text(props: { field: Field<z.input<typeof text>> }): ReactNode
declare function Chart(props: { field: FieldOf<typeof chart> }): ReactNode
const cases = { text: Text, bar: Chart, line: Chart }

export const accepted = [
  <StreamingSwitch key="all" from={block} on="type" cases={cases} />,
  <StreamingSwitch key="path" from={stream} path="blocks.0" on="type" cases={cases} />,
  <StreamingSwitch key="some" from={block} on="type" cases={{ text: Text }} fallback={null} />,
  <StreamingSwitch
    key="placeholders"
    from={createStream({ schema, placeholders: true }).field('blocks.0')}
    on="type"
    cases={cases}
  />,
  <StreamingSwitch
    key="in place"
    from={block}
    on="type"
    cases={{
      text: ({ field }) => <StreamingField from={field} path="body" />,
      bar: ({ field }) => {
        expectTypeOf(field.field('day').done()).toEqualTypeOf<Promise<Date>>()
        // @ts-expect-error: a member of another branch
        return <StreamingField from={field} path="body" />
      },
    }}
    fallback={({ value }) => value?.type}
  />,
  <StreamingSwitch
    key="no schema"
    from={createStream()}
    on="kind"
    cases={{ any: ({ field }) => <StreamingField from={field} path="a.b" /> }}
  />,
]

export const refused = [
  // @ts-expect-error: a case is missing, and there is no fallback
  <StreamingSwitch key="missing" from={block} on="type" cases={{ text: Text, bar: Chart }} />,
  // @ts-expect-error: the component of another branch
  <StreamingSwitch key="crossed" from={block} on="type" cases={{ ...cases, bar: Text }} />,
  // @ts-expect-error: no such tag
  <StreamingSwitch key="extra" from={block} on="type" cases={{ txet: Text }} fallback="?" />,
  // @ts-expect-error: not a member of every branch
  <StreamingSwitch key="key" from={block} on="body" cases={{}} fallback="?" />,
]

const leaf = z.object({ type: z.literal('leaf'), size: z.string().transform(Number) })
const stack = z.object({
  type: z.literal('stack'),
  get children() {
    return z.array(z.discriminatedUnion('type', [leaf, stack])).optional()
  },
})
const tree = z.discriminatedUnion('type', [leaf, stack])

function Tree({ field }: { field: FieldOf<typeof tree> }): ReactNode {
  return <StreamingSwitch from={field} on="type" cases={{ leaf: Leaf, stack: Stack }} />
}

declare function Leaf(props: { field: FieldOf<typeof leaf> }): ReactNode

function Stack({ field }: { field: FieldOf<typeof stack> }): ReactNode {
  return (
    <StreamingList from={field} path="children">
      {(child) => <Tree field={child} />}
    </StreamingList>
  )
}

export const root = <Tree field={createStream({ schema: tree })} />
