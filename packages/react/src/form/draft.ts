import type { AnyField, Field, FieldStatus, Issue } from 'fieldstream'
import { issuesIn } from '../components/issues.tsx'

type Path = AnyField['path']

/** What a submit found wrong with a field, which holds until that field moves on. */
interface Verdict {
  readonly field: AnyField
  readonly status: FieldStatus
  readonly issues: readonly Issue[]
}

/** What a person has put in a field's place. */
export interface Edit {
  readonly value: unknown
  /** Set where they typed nothing, and accepted a blank in answer to this verdict. */
  readonly answers?: Verdict | undefined
}

/**
 * What a person has done to a form, kept apart from what the model wrote. It is an immutable tree
 * in the shape of the data, so an edit re-renders only the controls on its path.
 */
export interface Draft {
  readonly edit?: Edit | undefined
  /** Whether there is an edit here or below. */
  readonly isEdited?: boolean
  readonly verdict?: Verdict | undefined
  readonly children?: ReadonlyMap<string, Draft>
}

/** The draft of a form that nobody has touched. */
export const UNTOUCHED: Draft = {}

/** The part of `draft` for one member or item. */
export function draftAt(draft: Draft, key: string): Draft {
  return draft.children?.get(key) ?? UNTOUCHED
}

/** `draft` with `edit` at `path`, or with none. What was held against the old value is dropped. */
export function withEdit(draft: Draft, path: Path, edit: Edit | undefined): Draft {
  if (!path.length) {
    // When a blank is taken back, the verdict that it answered stands again.
    return edit ? { edit, isEdited: true } : { verdict: draft.edit?.answers }
  }
  const key = `${path[0]}`
  const child = withEdit(draftAt(draft, key), path.slice(1), edit)
  const children = new Map(draft.children).set(key, child)
  return { isEdited: [...children.values()].some((each) => each.isEdited), children }
}

/** `draft` with the `issues` of a submit filed under their fields, in place of earlier ones. */
export function withVerdicts(draft: Draft, field: Field, issues: readonly Issue[]): Draft {
  const depth = field.path.length
  const keys = new Set(draft.children?.keys())
  for (const { path } of issues) if (path.length > depth) keys.add(`${path[depth]}`)
  const children = new Map<string, Draft>()
  for (const key of keys) {
    const below = issues.filter(({ path }) => path.length > depth && `${path[depth]}` === key)
    children.set(key, withVerdicts(draftAt(draft, key), field.field([key]), below))
  }
  return { ...draft, children, verdict: { field, status: field.status, issues } }
}

/** The issues that stand against a field: the last submit's, else the stream's until it is edited. */
export function issuesOf(
  field: AnyField,
  state: Pick<AnyField, 'status' | 'issues'>,
  { verdict, isEdited }: Draft,
): readonly Issue[] {
  if (verdict?.field === field && verdict.status === state.status) return verdict.issues
  return isEdited ? [] : issuesIn(field, state.issues)
}
