import { type BranchDescription, describeBranches } from '@fieldstream/core'
import { describeField, type Field } from 'fieldstream'
import { OUT_OF_REACH } from '../describe/rows.ts'
import { type Draft, draftAt } from './draft.ts'

const inAll = (lists: (readonly string[])[]): string[] =>
  (lists[0] ?? []).filter((key) => lists.every((list) => list.includes(key)))

/**
 * The members of a tagged union in an added item, where no model will choose a branch: those that
 * the branches share until the person has chosen, and then those of their choice.
 */
export function chosenBranch(field: Field, draft: Draft): BranchDescription | undefined {
  if (!field.path.some((step) => +step >= OUT_OF_REACH)) return
  const all = describeBranches(field, {})
  const shared = inAll(all.map(({ keys }) => keys))
  const tags = shared.filter((key) => describeField(field.field([key])).options)
  if (all.length < 2 || !tags.length) return

  const choices = tags.map((key) => [key, draftAt(draft, key).edit?.value])
  const left = describeBranches(field, Object.fromEntries(choices))
  const isChoosing = left.length === all.length && choices.some(([, value]) => value === undefined)
  return {
    keys: isChoosing ? shared : [...new Set(left.flatMap(({ keys }) => keys))],
    required: inAll(left.map(({ required }) => required)),
  }
}
