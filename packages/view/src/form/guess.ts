import { describeField, type Field, type Issue, type Verdict, validateField } from 'fieldstream'
import { isWithin } from '../describe/issues.ts'
import { type Draft, draftAt, withEdit } from './draft.ts'
import { toFieldPath } from './layout.ts'
import { merge } from './merge.ts'

/** How many levels of missing objects one submit looks into. A recursive schema has no end. */
const LEVELS = 4

/** The verdict on the merge, with each issue at the path of the field that shows it. */
async function validate(root: Field, draft: Draft): Promise<Verdict> {
  const verdict = await validateField(root, merge(root, draft))
  if (!verdict.issues) return verdict
  const issues = verdict.issues.map((issue) => ({
    ...issue,
    path: [...root.path, ...toFieldPath(root, draft, issue.path.slice(root.path.length))],
  }))
  return { issues }
}

interface Place {
  /** From the form's root. */
  path: Field['path']
  field: Field
  isUntyped: boolean
  own: Draft
}

/** The field that an issue names, and its part of the draft. */
function locate(root: Field, draft: Draft, issue: Issue): Place {
  const path = issue.path.slice(root.path.length)
  const field = root.field(path)
  const isUntyped = !describeField(field).type
  return { path, field, isUntyped, own: path.map(String).reduce(draftAt, draft) }
}

/** `draft` with the refused text of untyped controls read as JSON. */
function withParsedText(root: Field, draft: Draft, issues: readonly Issue[]): Draft {
  let parsed = draft
  for (const issue of issues) {
    const { path, isUntyped, own } = locate(root, draft, issue)
    const text = own.edit?.value
    if (!isUntyped || typeof text !== 'string') continue
    try {
      parsed = withEdit(parsed, path, { value: JSON.parse(text) })
    } catch {
      // It is only text.
    }
  }
  return parsed
}

/** `issues`, with each that is about a missing object replaced by those about its members. */
async function unfold(
  root: Field,
  draft: Draft,
  issues: Issue[],
  levels: number,
): Promise<Issue[]> {
  const gaps = issues.filter((issue) => {
    const { field, isUntyped, own } = locate(root, draft, issue)
    return isUntyped && merge(field, own) == null
  })
  if (!gaps.length || !levels) return issues
  let probe = draft
  for (const { path } of gaps) probe = withEdit(probe, path.slice(root.path.length), { value: {} })
  const { issues: found = [] } = await validate(root, probe)
  const membersOf = ({ path }: Issue): Issue[] =>
    found.filter((each) => each.path.length > path.length && isWithin(each, path))
  return [
    ...issues.filter((issue) => !gaps.includes(issue) || !membersOf(issue).length),
    ...(await unfold(root, probe, gaps.flatMap(membersOf), levels - 1)),
  ]
}

/**
 * Validates the merge. Where a schema does not tell a field's type, it is found by trial: text that
 * is refused is read as JSON, and an empty object in a gap makes the schema name its members.
 */
export async function validateGuessing(root: Field, draft: Draft): Promise<Verdict> {
  const asTyped = await validate(root, draft)
  if (!asTyped.issues) return asTyped
  const parsed = withParsedText(root, draft, asTyped.issues)
  const asParsed = parsed === draft ? asTyped : await validate(root, parsed)
  if (!asParsed.issues) return asParsed

  // Both readings failed. Where the model wrote a string, it is the string's issues that count.
  const isText = (issue: Issue): boolean =>
    typeof locate(root, draft, issue).field.value === 'string' &&
    [asTyped, asParsed].every(({ issues }) =>
      issues?.some(({ path }) => `${path}` === `${issue.path}`),
    )
  const issues = [
    ...asTyped.issues.filter(isText),
    ...asParsed.issues.filter((issue) => !isText(issue)),
  ]
  return { issues: await unfold(root, parsed, issues, LEVELS) }
}
