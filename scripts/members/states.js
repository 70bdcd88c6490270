// Finds the strings that only tell internal states apart, as in `'skip' | 'wait'`. They are only
// ever compared with each other, so any distinct strings would do.
import { append } from './lists.js'
import { CHOICES, isOnlyTested, literalsOf, ts, walk } from './typescript.js'

const { SyntaxKind, TypeFlags } = ts
const EQUALITY = [SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.ExclamationEqualsEqualsToken]

/** What a value is compared with, if it is. */
function counterpartOf(node) {
  const { parent } = node
  if (ts.isCaseClause(parent)) return parent.parent.parent.expression
  if (EQUALITY.includes(parent.operatorToken?.kind))
    return parent.left === node ? parent.right : parent.left
}

/** Whether a value only moves to another typed place, where `flow` follows it, or is dropped. */
function isPassedOn(node, checker) {
  const { parent } = node
  const operator = parent.operatorToken?.kind
  if (operator === SyntaxKind.EqualsToken || operator === SyntaxKind.QuestionQuestionEqualsToken)
    return true
  if (CHOICES.includes(operator) || operator === SyntaxKind.AmpersandAmpersandToken) return true
  if (isOnlyTested(node) || checker.getContextualType(node)) return true
  if (ts.isVariableDeclaration(parent)) return !!(parent.parent.flags & ts.NodeFlags.Const)
  const passers = [
    ts.isParenthesizedExpression,
    ts.isConditionalExpression,
    ts.isReturnStatement,
    ts.isSwitchStatement,
    ts.isExpressionStatement,
  ]
  return passers.some((is) => is(parent))
}

/**
 * The places where each state is spelled. `kept` has the strings that are known to be read as text,
 * and `mayDeclare` says whether a file's unions are internal.
 */
export function findStates(checker, files, { kept, mayDeclare }) {
  const spellings = new Map()
  const declared = new Set()
  const isText = ({ flags, types }) =>
    flags & (TypeFlags.String | TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Instantiable) ||
    types?.some(isText)

  function visit(node) {
    const { parent } = node
    if (ts.isStringLiteralLike(node)) {
      append(spellings, node.text, node)
      if (parent.name === node) kept.add(node.text)
      if (ts.isLiteralTypeNode(parent)) {
        const isKey = ts.findAncestor(
          parent,
          (each) =>
            ts.isIndexedAccessTypeNode(each) ||
            ts.isTypeReferenceNode(each) ||
            ts.isExpressionWithTypeArguments(each),
        )
        const found = !isKey && mayDeclare(node.getSourceFile()) ? declared : kept
        return found.add(node.text)
      }
    }
    if (!ts.isExpression(node) || parent.name === node || ts.isPartOfTypeNode(node)) return
    if (
      parent.propertyName === node ||
      ts.isImportSpecifier(parent) ||
      ts.isExportSpecifier(parent)
    )
      return
    const literals = literalsOf(checker.getTypeAtLocation(node))
    if (!literals.length) return
    const other = counterpartOf(node)
    const isSafe = other ? !isText(checker.getTypeAtLocation(other)) : isPassedOn(node, checker)
    if (!isSafe || ts.isTypeOfExpression(node)) for (const text of literals) kept.add(text)
  }

  for (const file of files) walk(file, visit)
  return new Map(
    [...spellings].filter(([text]) => text.length > 1 && declared.has(text) && !kept.has(text)),
  )
}
