import { fieldAt, isFilling, MarkdownReader } from '@fieldstream/view'
import type { AnyField, Field, FieldAt, PathInput } from 'fieldstream'
import {
  type ElementType,
  forwardRef,
  memo,
  type ReactNode,
  type Ref,
  useMemo,
  useState,
} from 'react'
import type { FieldProps, WithNativeProps } from '../components/props.ts'
import { type FieldContent, StreamingField, toText } from '../components/streaming-field.tsx'
import { useAnnouncement } from '../components/use-announcement.ts'
import {
  type Callbacks,
  CallbacksContext,
  createDrawer,
  type MarkdownComponents,
} from './elements.tsx'

interface OwnProps<F extends AnyField, P, As>
  extends FieldProps<F, P>,
    Omit<FieldContent<FieldAt<F, P>>, 'children'>,
    Callbacks {
  /** The element or component around the blocks. Default `div`. */
  as?: As
  /** Components to draw in place of elements, such as `{ a: Link }`. */
  components?: MarkdownComponents | undefined
}

/** The props of `StreamingMarkdown`. */
export type StreamingMarkdownProps<
  F extends AnyField = Field,
  P extends PathInput = [],
  As extends ElementType = 'div',
> = WithNativeProps<As, OwnProps<F, P, As>>

/** The same object for as long as its members are the same, so that it can be written inline. */
function useSameMembers<T extends object>(next: T): T {
  const [kept, keep] = useState(next)
  for (const key in { ...kept, ...next }) {
    if (kept[key as keyof T] === next[key as keyof T]) continue
    keep(next)
    return next
  }
  return kept
}

function MarkdownElement(
  {
    components = {},
    images,
    highlight,
    dir,
    ...props
  }: OwnProps<Field, PathInput, 'div'> & { dir?: string },
  ref: Ref<HTMLDivElement>,
): ReactNode {
  useAnnouncement(props.from)
  const field = fieldAt(props.from, props.path)
  const reader = useMemo(() => new MarkdownReader(field), [field])
  const kept = useSameMembers(components)
  const hasDirection = dir === 'ltr' || dir === 'rtl'
  const draw = useMemo(() => createDrawer(kept, hasDirection), [kept, hasDirection])
  const callbacks = useMemo(() => ({ images, highlight }), [images, highlight])
  return (
    <CallbacksContext.Provider value={callbacks}>
      <StreamingField
        data-fieldstream="markdown"
        {...props}
        from={field}
        path={undefined}
        as={props.as ?? 'div'}
        dir={dir ?? 'auto'}
        ref={ref}
      >
        {(value, { status }) => {
          const root = reader.read(toText(value), status)
          // All that has come may be half a mark.
          return !root.children.length && isFilling(status) ? props.placeholder : draw(root)
        }}
      </StreamingField>
    </CallbacksContext.Provider>
  )
}

/**
 * A field of Markdown, shown as it is written, with no half-written marks. Raw HTML is text, and
 * no image loads unless `images` allows it.
 *
 * @example
 * <StreamingMarkdown from={stream} path="body" components={{ a: Link }} smooth />
 */
export const StreamingMarkdown = /* @__PURE__ */ memo(
  /* @__PURE__ */ forwardRef(MarkdownElement),
) as <F extends AnyField, const P extends PathInput = [], As extends ElementType = 'div'>(
  props: StreamingMarkdownProps<F, P, As>,
) => ReactNode
