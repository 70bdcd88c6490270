import { isFilling } from '@fieldstream/view'
import type { AnyField, Field, FieldAt, PathInput } from 'fieldstream'
import { forwardRef, memo, type ReactNode, type Ref } from 'react'
import type { FieldProps, WithNativeProps } from '../components/props.ts'
import { type FieldContent, StreamingField, toText } from '../components/streaming-field.tsx'
import { useAnnouncement } from '../components/use-announcement.ts'
import { CodeLines, type Highlight } from './code-lines.tsx'

interface OwnProps<F extends AnyField, P>
  extends FieldProps<F, P>,
    Omit<FieldContent<FieldAt<F, P>>, 'children'> {
  /** Passed to `highlight`, and set as the class `language-…` of the `code` element. */
  language?: string | undefined
  /** Called once for each finished group of lines. The group being written is plain text. */
  highlight?: Highlight | undefined
}

/** The props of `StreamingCode`. */
export type StreamingCodeProps<
  F extends AnyField = Field,
  P extends PathInput = [],
> = WithNativeProps<'pre', OwnProps<F, P>>

function CodeElement(
  { language, highlight, ...props }: OwnProps<Field, PathInput>,
  ref: Ref<HTMLPreElement>,
): ReactNode {
  useAnnouncement(props.from)
  return (
    <StreamingField as="pre" data-fieldstream="code" dir="ltr" tabIndex={0} {...props} ref={ref}>
      {(value, { status }) => (
        <code className={language && `language-${language}`}>
          <CodeLines
            text={toText(value)}
            language={language}
            highlight={highlight}
            isOpen={isFilling(status)}
          />
        </code>
      )}
    </StreamingField>
  )
}

/**
 * A field of code, with its whitespace kept, at a cost per frame that does not grow with it.
 *
 * @example
 * <StreamingCode from={stream} path="code" highlight={(lines) => <Tokens code={lines} />} />
 */
export const StreamingCode = /* @__PURE__ */ memo(/* @__PURE__ */ forwardRef(CodeElement)) as <
  F extends AnyField,
  const P extends PathInput = [],
>(
  props: StreamingCodeProps<F, P>,
) => ReactNode
