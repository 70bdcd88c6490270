import type { Field } from 'fieldstream'
import { StreamingField, StreamingList, StreamingObject, StreamingTable } from 'fieldstream/react'
import { type ReactNode, useCallback, useSyncExternalStore } from 'react'
import { layoutOf } from './layout.ts'

/** A value's kind, once it has begun. With no schema, nothing else tells a list from an object. */
function kindOf({ value }: Field): 'list' | 'object' | undefined {
  return Array.isArray(value) ? 'list' : value instanceof Object ? 'object' : undefined
}

const drawAsText = (item: Field): ReactNode => <StreamingField from={item} as="li" />
const drawMembers = (item: Field): ReactNode => (
  <li>
    <StreamingObject from={item} />
  </li>
)

/** Output of any length. Lists and tables are `long`, so a frame costs the same however many rows. */
export function LongOutput({ field }: { field: Field }): ReactNode {
  const subscribe = useCallback((listener: () => void) => field.subscribe(listener), [field])
  const kind = useSyncExternalStore(subscribe, () => kindOf(field))
  if (kind === 'object') return <StreamingObject from={field} overrides={OVERRIDES} />
  if (!kind) return <StreamingField from={field} />
  if (layoutOf(field) === 'table') return <StreamingTable from={field} long />
  return (
    <StreamingList from={field} as="ul" long>
      {layoutOf(field.field(0)) === 'members' ? drawMembers : drawAsText}
    </StreamingList>
  )
}

const OVERRIDES = { '*': (field: Field) => <LongOutput field={field} /> }
