import { type AnyField, describeField, type Field, type FieldAt, type PathInput } from 'fieldstream'
import { forwardRef, memo, type ReactNode, type Ref, useMemo } from 'react'
import { type FieldState, fieldAt, statusStore } from '../store/field-state.ts'
import { useStore } from '../store/field-store.ts'
import { keysIn, shapeStore } from '../store/shape.ts'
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

function issueText(field: Field, issues: Field['issues']): ReactNode {
  const own = issues.filter(({ path }) => path.length === field.path.length)
  return own.length ? (
    <small data-fieldstream="issue">{own.map(({ message }) => message).join(' ')}</small>
  ) : null
}

function Scalar({ field }: { field: Field }): ReactNode {
  const fallback = ({ value, issues }: FieldState): ReactNode => (
    <>
      {toText(value)}
      {issueText(field, issues)}
    </>
  )
  return <StreamingField from={field} fallback={fallback} />
}

interface NodeProps {
  field: Field
  findOverride: FindOverride
  /** Set for an object's member. */
  label?: string
}

function NodeElement({ field, findOverride, label }: NodeProps): ReactNode {
  const shape = useStore(shapeStore(field))
  const { status, kind } = shape
  const { optional, nullable } = describeField(field)
  const isUnwritten =
    status === 'pending' || (status === 'interrupted' && field.value === undefined)
  if (label !== undefined && (status === 'absent' || (optional && isUnwritten))) return null

  const override = findOverride(field)
  let content: ReactNode
  if (override) content = override(field)
  // Members are drawn ahead of the text only if they must come: a recursive schema has no end.
  else if (kind === 'scalar' || ((optional || nullable) && !field.value))
    content = <Scalar field={field} />
  else {
    const List = kind === 'array' ? 'ul' : 'dl'
    content = (
      <>
        <List {...statusAttributes(kind === 'array' ? 'items' : 'members', field, status)}>
          {keysIn(shape).map((key) =>
            kind === 'array' ? (
              <li key={key}>
                <Node field={fieldAt(field, [key])} findOverride={findOverride} />
              </li>
            ) : (
              <Node
                key={key}
                field={fieldAt(field, [key])}
                findOverride={findOverride}
                label={labelOf(field, key)}
              />
            ),
          )}
        </List>
        {issueText(field, shape.issues)}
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
