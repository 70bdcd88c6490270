import { fieldAt, humanize, statusStore } from '@fieldstream/view'
import { type AnyField, describeField, type Field, type FieldAt, type PathInput } from 'fieldstream'
import {
  forwardRef,
  memo,
  type ReactNode,
  type Ref,
  type SyntheticEvent,
  useCallback,
  useEffect,
  useState,
} from 'react'
import { type FieldProps, statusAttributes, type WithNativeProps } from '../components/props.ts'
import { useStore } from '../store/use-store.ts'
import { type Edit, UNTOUCHED, withEdit, withVerdicts } from './draft.ts'
import { Part } from './part.tsx'
import { validateDraft } from './validate-draft.ts'

interface OwnProps<F extends AnyField, P> extends FieldProps<F, P> {
  /** Called with the schema's output for the model's values and the person's edits together. */
  onSubmit?: ((value: NonNullable<FieldAt<F, P>['~types']>['output']) => void) | undefined
  /** Follows the controls. Default: a submit button. */
  children?: ReactNode
}

/** The props of `StreamingForm`. */
export type StreamingFormProps<
  F extends AnyField = Field,
  P extends PathInput = [],
> = WithNativeProps<'form', OwnProps<F, P>>

function FormElement(
  {
    from,
    path,
    onSubmit,
    onReset,
    children = <button type="submit">Submit</button>,
    ...native
  }: Omit<StreamingFormProps<Field, PathInput>, 'ref'>,
  ref: Ref<HTMLFormElement>,
): ReactNode {
  const field = fieldAt(from, path)
  const { status } = useStore(statusStore(field))
  const [draft, setDraft] = useState(UNTOUCHED)
  const depth = field.path.length
  const onEdit = useCallback(
    (edited: Field, edit: Edit | undefined) =>
      setDraft((current) => withEdit(current, edited.path.slice(depth), edit)),
    [depth],
  )

  // Moving the focus is what makes a screen reader say why the form was refused.
  const [refused, setRefused] = useState<{ form: HTMLFormElement }>()
  useEffect(() => {
    refused?.form.querySelector<HTMLElement>('[aria-invalid=true]')?.focus()
  }, [refused])

  async function submit(event: SyntheticEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault()
    const form = event.currentTarget
    const outcome = await validateDraft(field, draft)
    const judged = withVerdicts(draft, field, outcome.issues ?? [])
    // An edit made while an async schema was at work outranks its verdict.
    setDraft((current) => (current === draft ? judged : current))
    if (outcome.issues) setRefused({ form })
    else onSubmit?.(outcome.value)
  }

  return (
    <form
      {...statusAttributes('form', field, status)}
      {...native}
      ref={ref}
      onSubmit={submit}
      onReset={(event) => {
        onReset?.(event)
        if (!event.defaultPrevented) setDraft(UNTOUCHED)
        // The browser's own reset would blank controls behind React's back.
        event.preventDefault()
      }}
    >
      <Part
        isRoot
        field={field}
        draft={draft}
        label={describeField(field).title ?? humanize(`${field.path.at(-1) ?? 'value'}`)}
        onEdit={onEdit}
      />
      {children}
    </form>
  )
}

/**
 * A form that a model fills in while a person edits it. What they have edited is never
 * overwritten, even by a later stream; a reset button or a new `key` drops their edits.
 *
 * @example
 * <StreamingForm from={stream} onSubmit={(contact) => save(contact)} />
 */
export const StreamingForm = /* @__PURE__ */ memo(/* @__PURE__ */ forwardRef(FormElement)) as <
  F extends AnyField,
  const P extends PathInput = [],
>(
  props: StreamingFormProps<F, P>,
) => ReactNode
