import type { AnyField, Field, FieldStatus, Issue } from 'fieldstream'
import { indexes } from '../store/shape.ts'

type Path = AnyField['path']

/** What a submit found wrong with a field, which holds until that field moves on. */
interface Verdict {
  readonly field: AnyField
  readonly status: FieldStatus
  readonly issues: readonly Issue[]
}

/**
 * What a person has done to a form, kept apart from what the model wrote. It is an immutable tree
 * in the shape of the data, so an edit re-renders only the controls on its path.
 */
export interface Draft {
  readonly edit?: { readonly value: unknown }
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

/** `draft` with `value` entered at `path`. What was held against the old value is dropped. */
export function withEdit(draft: Draft, path: Path, value: unknown): Draft {
  if (!path.length) return { edit: { value }, isEdited: true }
  const key = `${path[0]}`
  const child = withEdit(draftAt(draft, key), path.slice(1), value)
  return { isEdited: true, children: new Map(draft.children).set(key, child) }
}

/** The keys to draw for a field: its own, and those of edits made to an earlier answer. */
export function withEditedKeys(keys: string[], draft: Draft, isList: boolean): string[] {
  const edited = [...(draft.children ?? [])]
    .filter(([, child]) => child.isEdited)
    .map(([key]) => key)
  if (!isList) return [...new Set([...keys, ...edited])]
  return indexes(Math.max(keys.length, ...edited.map((key) => +key + 1 || 0)))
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
  return isEdited ? [] : state.issues
}
