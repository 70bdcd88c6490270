// Reads the source for every way in which a member is named, or a value changes its type.
import { createFlow } from './flow.js'
import { CHOICES, isOnlyTested, ts, walk } from './typescript.js'

const { SyntaxKind } = ts

/** Fills `families` from `files`, and lists each place that names a member, with its symbols. */
export function trace(checker, families, { files, entries, isPublicName }) {
  const isOurs = (node) => files.has(node.getSourceFile())
  const { flow, expose, exposeMember, optionsOf, isOpaque } = createFlow(checker, families, {
    isOurs,
    isKnown: isPublicName,
  })
  const mentions = []
  const typeAt = (node) => checker.getTypeAtLocation(node)
  const membersOf = (type) => optionsOf(type).flatMap((each) => each.getProperties())
  const named = (type, text) => membersOf(type).filter(({ name }) => name === text)

  /** The members that `name` stands for, or `undefined` if it is not the name of one. */
  function symbolsOf(name) {
    const { parent, text } = name
    if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)) {
      const isKey = (parent.propertyName ?? parent.name) === name && !parent.dotDotDotToken
      return isKey ? named(typeAt(parent.parent), text) : undefined
    }
    if (parent.name !== name) return
    if (ts.isObjectLiteralExpression(parent.parent)) return [parent.symbol]
    if (ts.isClassElement(parent) || ts.isTypeElement(parent) || ts.isJsxAttribute(parent)) {
      return [parent.symbol]
    }
    if (ts.isPropertyAccessExpression(parent)) {
      return [checker.getSymbolAtLocation(name)].filter((symbol) => symbol?.name === text)
    }
  }

  function noteName(node) {
    const symbols = ts.isMemberName(node) && symbolsOf(node)
    if (!symbols) return
    if (!symbols.length) return families.untraced.add(node.text)
    families.join(...symbols)
    const isRead = ts.isPropertyAccessExpression(node.parent) || ts.isBindingElement(node.parent)
    mentions.push({ node, symbol: symbols[0], isRead })
  }

  /** Keeps the members of `owner` that a key of type `key` may spell. */
  function keepSpelled(owner, key) {
    const keys = key?.isUnion() ? key.types : [key]
    if (keys.every((each) => each?.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.ESSymbolLike)))
      return
    const isExact = keys.every((each) => each?.isStringLiteral())
    for (const member of membersOf(typeAt(owner))) {
      if (!isExact || keys.some(({ value }) => value === member.name)) families.keep(member)
    }
    for (const { value } of isExact ? keys : []) {
      if (!named(typeAt(owner), value).length) families.untraced.add(value)
    }
  }

  /** The keys in `T['a']` or `Pick<T, 'a' | 'b'>` are renamed with their members. */
  function noteKeys(owner, keys) {
    for (const key of ts.isUnionTypeNode(keys) ? keys.types : [keys]) {
      const symbols = named(typeAt(owner), key.literal?.text)
      if (!symbols.length) keepSpelled(owner, typeAt(key))
      else {
        families.join(...symbols)
        mentions.push({ node: key.literal, symbol: symbols[0], isRead: false })
      }
    }
  }

  function noteStrings(node) {
    if (ts.isElementAccessExpression(node))
      keepSpelled(node.expression, typeAt(node.argumentExpression))
    if (ts.isIndexedAccessTypeNode(node)) noteKeys(node.objectType, node.indexType)
    if (ts.isForInStatement(node)) keepSpelled(node.expression)
    if (node.operator === SyntaxKind.KeyOfKeyword) keepSpelled(node.type)
    if (node.operatorToken?.kind === SyntaxKind.InKeyword)
      keepSpelled(node.right, typeAt(node.left))
    if (
      /^(Pick|Omit)$/.test((node.typeName ?? node.expression)?.escapedText) &&
      node.typeArguments
    ) {
      noteKeys(...node.typeArguments)
    }
  }

  function noteCall(node) {
    const given = (node.arguments ?? []).map(typeAt)
    if (node.expression.getText() === 'Object.assign') {
      families.groups.push(given.flatMap(membersOf))
      for (const type of given) override(given[0], type)
    }
    // A generic function sees its arguments through its constraints.
    const { declaration } = checker.getResolvedSignature(node)
    for (const [at, type] of declaration?.typeParameters ? given.entries() : []) {
      const declared = declaration.parameters[at] && typeAt(declaration.parameters[at])
      if (declared?.isTypeParameter() && declared.getConstraint() && isOurs(declaration))
        flow(type, declared)
    }
  }

  /** Joins the members of `type` to those of `base` that they write over. */
  function override(base, type) {
    for (const member of membersOf(type)) {
      for (const other of named(base, member.name)) {
        if (member.name.startsWith('#')) continue
        families.join(member, other)
        flow(checker.getTypeOfSymbol(member), checker.getTypeOfSymbol(other))
      }
    }
  }

  const isDependencies = (node) =>
    ts.isArrayLiteralExpression(node) &&
    /^use(\w*Effect|Memo|Callback)$/.test(node.parent.expression?.escapedText)

  /** What is cast from `unknown` may be any object, so its members are asked for by name alone. */
  function noteCast(...nodes) {
    const [from, to] = nodes.map(typeAt)
    flow(from, to)
    for (const { name, declarations } of optionsOf(from).some(isOpaque) ? membersOf(to) : []) {
      if (!declarations?.some(ts.isClassElement)) families.untraced.add(name)
    }
  }

  function noteFlow(node) {
    const { parent } = node
    const isValue = ts.isExpression(node) && parent.name !== node && !ts.isPartOfTypeNode(node)
    if ((isValue && !isOnlyTested(node)) || ts.isJsxAttributes(node)) {
      const wanted = checker.getContextualType(node)
      // React only compares a hook's dependencies.
      if (wanted && ![node, parent].some(isDependencies)) flow(typeAt(node), wanted)
      // Where types are merged, the checker may let one stand for the others.
      const isChoice = CHOICES.includes(parent.operatorToken?.kind)
      if (isChoice || (ts.isConditionalExpression(parent) && parent.condition !== node)) {
        flow(typeAt(node), typeAt(parent))
      }
      const item =
        ts.isArrayLiteralExpression(parent) &&
        !checker.isTupleType(typeAt(parent)) &&
        !isDependencies(parent) &&
        typeAt(parent).getNumberIndexType()
      if (item) flow(typeAt(node), item)
      if (ts.isReturnStatement(parent) && !wanted) {
        const signature = checker.getSignatureFromDeclaration(
          ts.findAncestor(node.parent, ts.isFunctionLike),
        )
        flow(typeAt(node), checker.getAwaitedType(signature.getReturnType()))
      }
      if (ts.isThrowStatement(parent)) expose(typeAt(node))
    }
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) noteCall(node)
    if (ts.isTypePredicateNode(node) && node.type) noteCast(node.parameterName, node.type)
    if (ts.isAsExpression(node)) noteCast(node.expression, node)
    if (ts.isExpressionWithTypeArguments(node) && ts.isHeritageClause(parent)) {
      const heir = checker.getDeclaredTypeOfSymbol(parent.parent.symbol)
      override(typeAt(node), heir)
      families.groups.push([heir, typeAt(node)].flatMap(membersOf))
    }
    if (ts.isSpreadAssignment(node)) {
      override(typeAt(parent), typeAt(node.expression))
      // What is spread may have more than its type tells, and write over what stands before it.
      for (const { symbol } of parent.properties.slice(0, parent.properties.indexOf(node))) {
        if (symbol) families.markStray(symbol)
      }
    }
  }

  function noteGroup(node) {
    if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) {
      const sides = [
        checker.getDeclaredTypeOfSymbol(node.symbol),
        checker.getTypeOfSymbol(node.symbol),
      ]
      families.groups.push(sides.flatMap(membersOf))
    } else if (
      ts.isObjectLiteralExpression(node) ||
      ts.isTypeLiteralNode(node) ||
      ts.isUnionTypeNode(node) ||
      ts.isIntersectionTypeNode(node)
    ) {
      families.groups.push(membersOf(typeAt(node)))
    }
  }

  for (const file of files) {
    ts.forEachChild(file, (statement) => {
      if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) return
      walk(statement, (node) => {
        for (const note of [noteName, noteStrings, noteFlow, noteGroup]) note(node)
      })
    })
  }
  for (const entry of entries) {
    for (const symbol of checker.getExportsOfModule(entry.symbol))
      expose(checker.getTypeOfSymbol(symbol))
  }
  for (const member of families.hidden) if (families.untraced.has(member.name)) exposeMember(member)
  return mentions
}
