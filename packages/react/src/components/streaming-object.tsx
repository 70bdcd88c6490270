import {
  type FieldState,
  fieldAt,
  holdsItself,
  keysIn,
  shapeStore,
  statusStore,
} from '@fieldstream/view'
import { type AnyField, describeField, type Field, type FieldAt, type PathInput } from 'fieldstream'
import { forwardRef, memo, type ReactNode, type Ref, useMemo } from 'react'
import { useStore } from '../store/use-store.ts'
import { Issues } from './issues.tsx'
import { labelOf } from './label.ts'
import { type FieldProps, statusAttributes, type WithNativeProps } from './props.ts'
import { StreamingField, toText } from './streaming-field.tsx'

/** A pattern as a path that has its type: each `*` becomes the first index. */
type Example<Pattern> = Pattern extends `${infer Head}.${infer Rest}`
  ? `${Example<Head>}.${Example<Rest>}`
  : Pattern extends '*'
    ? '0'
    : Pattern extends string
      ? Pattern
      : never

type Override<F extends AnyField> = [NonNullable<F['~types']>['input']] extends [never]
  ? 'This path is not in the schema'
  : (field: F) => ReactNode

interface OwnProps<F extends AnyField, P, Patterns extends string> extends FieldProps<F, P> {
  /** Draws the fields at these paths in your own way. A `*` stands for any index or key. */
  overrides?: { [Pattern in Patterns]: NoInfer<Override<FieldAt<FieldAt<F, P>, Example<Pattern>>>> }
}

/** The props of `StreamingObject`. */
export type StreamingObjectProps<
  F extends AnyField = Field,
  P extends PathInput = [],
  Patterns extends string = string,
> = WithNativeProps<'div', OwnProps<F, P, Patterns>>

type Render = (field: Field) => ReactNode
type FindOverride = (field: Field) => Render | undefined

function overrideFinder(root: Field, overrides: Record<string, Render> = {}): FindOverride {
  const patterns = Object.entries(overrides)
    .map(([pattern, render]) => ({ steps: pattern.split('.'), render }))
    // The most exact pattern wins.
    .sort((a, b) => countWildcards(a.steps) - countWildcards(b.steps))
  return (field) => {
    const path = field.path.slice(root.path.length)
    return patterns.find(
      ({ steps }) =>
        steps.length === path.length &&
        steps.every((step, i) => step === '*' || step === `${path[i]}`),
    )?.render
  }
}

function countWildcards(steps: string[]): number {
  return steps.filter((step) => step === '*').length
}

function Scalar({ field }: { field: Field }): ReactNode {
  const fallback = ({ value, issues }: FieldState): ReactNode => (
    <>
      {toText(value)}
      <Issues field={field} issues={issues} />
    </>
  )
  return <StreamingField from={field} fallback={fallback} />
}

interface NodeProps {
  field: Field
  findOverride: FindOverride
  /** Set for an object's member. */
  label?: string
  /** From the parent, since a union's tag can change it while this field stays as it was. */
  optional?: boolean
}

function NodeElement({ field, findOverride, label, optional }: NodeProps): ReactNode {
  const shape = useStore(shapeStore(field))
  const { status, kind } = shape
  const hasBegun = status === 'streaming' || status === 'invalid' || field.value !== undefined
  if (optional && !hasBegun) return null

  const override = findOverride(field)
  let content: ReactNode
  if (override) {
    content = override(field)
  } else if (
    kind === 'scalar' ||
    (!field.value && (describeField(field).nullable || holdsItself(field)))
  ) {
    // Members are drawn ahead of the text only if they must come, and have an end.
    content = <Scalar field={field} />
  } else {
    const keys = keysIn(shape)
    const List = kind === 'array' ? 'ul' : 'dl'
    const parts = keys.map((key) => {
      const child = fieldAt(field, [key])
      const props = { field: child, findOverride }
      if (kind === 'array')
        return (
          <li key={key}>
            <Node {...props} />
          </li>
        )
      const { optional } = describeField(child)
      return <Node key={key} {...props} label={labelOf(field, key)} optional={optional} />
    })
    content = (
      <>
        <List {...statusAttributes(kind === 'array' ? 'items' : 'members', field, status)}>
          {parts}
        </List>
        <Issues field={field} issues={shape.issues} drawn={keys} />
      </>
    )
  }

  if (label === undefined) return content
  return (
    <div>
      <dt>{label}</dt>
      <dd>{content}</dd>
    </div>
  )
}

const Node = /* @__PURE__ */ memo(NodeElement)

function ObjectElement(
  { from, path, overrides, ...native }: OwnProps<Field, PathInput, string>,
  ref: Ref<HTMLDivElement>,
): ReactNode {
  const field = fieldAt(from, path)
  const { status } = useStore(statusStore(field))
  const findOverride = useMemo(() => overrideFinder(field, overrides), [field, overrides])
  return (
    <div {...statusAttributes('object', field, status)} {...native} ref={ref}>
      <Node field={field} findOverride={findOverride} />
    </div>
  )
}

/**
 * Any field or stream, drawn with no set-up and labelled from its schema.
 *
 * @example
 * <StreamingObject from={stream} overrides={{ 'steps.*.photo': (url) => <Photo url={url} /> }} />
 */
export const StreamingObject = /* @__PURE__ */ memo(/* @__PURE__ */ forwardRef(ObjectElement)) as <
  F extends AnyField,
  const P extends PathInput = [],
  Patterns extends string = never,
>(
  props: StreamingObjectProps<F, P, Patterns>,
) => ReactNode
