import { createRequire } from 'node:module'

/** The root's TypeScript is native, and has no checker to call. */
export const ts = createRequire(new URL('../../packages/core/', import.meta.url))('typescript')

/** Calls `visit` on every node under `node`, parents first. */
export function walk(node, visit) {
  visit(node)
  ts.forEachChild(node, (child) => walk(child, visit))
}

const { SyntaxKind } = ts

/** The operators that give one of their operands. */
export const CHOICES = [SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken]

/** Whether all that is asked of a value is if it is truthy. */
export function isOnlyTested(node) {
  const { parent } = node
  const operator = parent.operatorToken?.kind ?? parent.operator
  const isAnd = operator === SyntaxKind.AmpersandAmpersandToken
  if (ts.isIfStatement(parent) || parent.condition === node) return true
  if (operator === SyntaxKind.ExclamationToken || (isAnd && parent.left === node)) return true
  return (
    (isAnd || CHOICES.includes(operator) || ts.isParenthesizedExpression(parent)) &&
    isOnlyTested(parent)
  )
}

/** The strings that a type lists. */
export const literalsOf = (type) =>
  (type.isUnion() ? type.types : [type])
    .filter((each) => each.isStringLiteral())
    .map(({ value }) => value)
