import { type FieldState, fieldAt, stateStore, statusStore, tagStore } from '@fieldstream/view'
import type { AnyField, Field, FieldAt, PathInput } from 'fieldstream'
import { type ComponentType, memo, type ReactNode, Suspense, useMemo } from 'react'
import { useStore } from '../store/use-store.ts'
import { CaseBoundary } from './case-boundary.tsx'
import type { FieldProps } from './props.ts'
import type { Cases, TagKey } from './switch-cases.ts'
import { useAnnouncement } from './use-announcement.ts'

type Fallback<F extends AnyField> =
  Exclude<ReactNode, undefined> | ((state: FieldState<F> & { error: unknown }) => ReactNode)

interface AllCases<F extends AnyField, On> {
  /** A component for each tag. It gets the field, narrowed to its branch, as `field`. */
  cases: Cases<F, On>
  fallback?: Fallback<F> | undefined
}

interface SomeCases<F extends AnyField, On> {
  cases: Partial<Cases<F, On>>
  /** Shown for a tag that has no case or never came, and for a case that throws `error`. */
  fallback: Fallback<F>
}

/** The props of `StreamingSwitch`. */
export type StreamingSwitchProps<
  F extends AnyField = Field,
  P extends PathInput = [],
  On extends string = string,
> = FieldProps<F, P> & {
  /** The member that tells the branches apart. */
  on: On
  /** Shown until the tag has closed, and while a case is suspended. */
  placeholder?: ReactNode
} & (AllCases<FieldAt<F, P>, NoInfer<On>> | SomeCases<FieldAt<F, P>, NoInfer<On>>)

type Case = ComponentType<{ field: Field }>
type Draw = (props: { field: Field }) => ReactNode

function InPlace({ draw, field }: { draw: Draw; field: Field }): ReactNode {
  return draw({ field })
}

/**
 * A function that is written in `cases` itself, and so is named after its tag, is a new one on every
 * render. As a component it would mount again each time, so a lasting one calls it. Other source
 * text may mean other hooks, hence the key.
 */
function elementOf(Case: Case, name: string | undefined, field: Field): ReactNode {
  const isInPlace = Case.name === name && !Case.prototype?.isReactComponent
  if (!isInPlace) return <Case field={field} />
  return <InPlace key={`${Case}`} draw={Case as Draw} field={field} />
}

function FallbackContent(props: {
  field: Field
  draw: Extract<Fallback<Field>, (state: never) => unknown>
  error: unknown
}): ReactNode {
  return props.draw({ ...useStore(stateStore(props.field)), error: props.error })
}

/** React tells elements apart by string keys, and a new stream's case must start afresh. */
const ids = /* @__PURE__ */ new WeakMap<Field, number>()
let lastId = 0

function idOf(field: Field): number {
  if (!ids.has(field)) ids.set(field, ++lastId)
  return ids.get(field) as number
}

function SwitchElement({
  from,
  path,
  on,
  cases,
  placeholder,
  fallback,
}: StreamingSwitchProps<Field, PathInput>): ReactNode {
  const field = fieldAt(from, path)
  useAnnouncement(field)
  const { status } = useStore(statusStore(field))
  const { isOpen, name } = useStore(tagStore(fieldAt(field, [on])))
  // The tag is the model's text, and may well be `constructor`.
  const Case = name !== undefined && Object.hasOwn(cases, name) ? cases[name] : undefined
  const content = useMemo(() => Case && elementOf(Case, name, field), [Case, name, field])
  const drawFallback = (error?: unknown): ReactNode =>
    typeof fallback === 'function' ? (
      <FallbackContent field={field} draw={fallback} error={error} />
    ) : (
      fallback
    )

  if (isOpen) return placeholder
  if (!content) return drawFallback()
  return (
    <CaseBoundary
      key={`${idOf(field)} ${name}`}
      isComplete={status === 'complete'}
      fallback={drawFallback}
    >
      {/* On a server, this is also what keeps a case's error from its siblings. */}
      <Suspense fallback={placeholder}>{content}</Suspense>
    </CaseBoundary>
  )
}

/**
 * One of your components for each branch of a union. A case mounts once, when its tag closes, and
 * fills in from there. It renders no element of its own.
 *
 * @example
 * <StreamingSwitch from={block} on="type" cases={{ chart: Chart, text: Text }} />
 */
export const StreamingSwitch = /* @__PURE__ */ memo(SwitchElement) as <
  F extends AnyField,
  const P extends PathInput = [],
  On extends TagKey<FieldAt<F, P>> = never,
>(
  props: StreamingSwitchProps<F, P, On>,
) => ReactNode
