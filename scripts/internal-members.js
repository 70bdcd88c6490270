// Finds the member names that only the library's own code can depend on. It errs towards keeping a
// name: one use that the type checker cannot trace to an internal declaration is enough.
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import manifest from '../package.json' with { type: 'json' }

// The root's TypeScript is native, and has no checker to call.
const ts = createRequire(new URL('../packages/core/', import.meta.url))('typescript')

/** Where classes are ours alone. A provider's may be called by an SDK. */
const OWN_CODE = /\/packages\/(core|view|react)\/src\//
/** Where plain objects are too. Elsewhere they may be a vendor's event, or be sent or stored. */
const OWN_DATA = /\/packages\/core\/src\/(json|tree|fields|parser|finder|coerce|stream)\//
/** What the platform calls on an object of ours, with no type to say so. */
const PROTOCOL = 'constructor toJSON toString valueOf then next return throw length name'.split(' ')

/**
 * The member names that are safe to change, from the most used down, each with the set of those
 * that it may meet on one object. `dist` has the declarations.
 */
export function internalMembers(dist) {
  const { config } = ts.readConfigFile('tsconfig.build.json', ts.sys.readFile)
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'))
  const program = ts.createProgram(fileNames, options)
  const checker = program.getTypeChecker()
  const kept = new Set([...PROTOCOL, ...publicMembers(dist)])
  const reads = new Map()
  const defined = new Set()
  const groups = []
  const optional = new Set()

  const membersOf = (node) =>
    checker
      .getTypeAtLocation(node)
      .getNonNullableType()
      .getProperties()
      .map(({ name }) => name)

  function visit(node) {
    // A key that is spelled in a string cannot be followed.
    if (ts.isStringLiteralLike(node) && isSpelledKey(node, checker)) kept.add(node.text)
    if (ts.isClassLike(node) || ts.isObjectLiteralExpression(node) || isMerge(node)) {
      groups.push(membersOf(node))
    }
    // A cast may ask an object of another kind for the member.
    if (ts.isAsExpression(node) && !isSureCast(node, checker)) {
      for (const name of membersOf(node)) optional.add(name)
    }
    const declarations = ts.isIdentifier(node) && declarationsOfMember(node, checker)
    if (declarations) {
      const isRead = ts.isPropertyAccessExpression(node.parent) || ts.isBindingElement(node.parent)
      if (isRead) reads.set(node.text, (reads.get(node.text) ?? 0) + 1)
      else defined.add(node.text)
      if (declarations.some(({ questionToken }) => questionToken)) optional.add(node.text)
      if (!declarations.length || !declarations.every(isInternal)) kept.add(node.text)
    }
    if (!ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node)) ts.forEachChild(node, visit)
  }
  for (const name of fileNames) visit(program.getSourceFile(name))
  // What is only defined here is for others to call, and what is only read is theirs.
  const names = [...defined]
    .filter((name) => reads.has(name) && !kept.has(name))
    .sort((a, b) => reads.get(b) - reads.get(a))
  // An optional member is looked for on objects that lack it, so it may meet any other.
  const neighboursOf = (name) =>
    optional.has(name)
      ? names
      : [...optional, ...groups.filter((group) => group.includes(name)).flat()]
  return new Map(names.map((name) => [name, new Set(neighboursOf(name))]))
}

const isMerge = (node) => ts.isCallExpression(node) && node.expression.getText() === 'Object.assign'

/** Whether a cast only says that its value is there. */
function isSureCast(cast, checker) {
  const [from, to] = [cast.expression, cast].map((node) => checker.getTypeAtLocation(node))
  return (
    !(from.flags & ts.TypeFlags.Any) && checker.isTypeAssignableTo(from.getNonNullableType(), to)
  )
}

/** Whether a string may name a member, as in `'size' in value`, `value['size']` or a `keyof`. */
function isSpelledKey(node, checker) {
  const { parent } = node
  if (parent.name === node || ts.isElementAccessExpression(parent)) return true
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.InKeyword
  // An option of a declared union of strings is a value. Any other string may be anything.
  const { aliasSymbol } = checker.getContextualType(node) ?? {}
  return !aliasSymbol?.declarations.some(({ type }) => type && ts.isUnionTypeNode(type))
}

/** What declares the member that `name` stands for, or `undefined` if it is no member's name. */
function declarationsOfMember(name, checker) {
  const { parent, text } = name
  const inType = (type) => {
    const options = type?.isUnion() ? type.types : [type]
    return options.flatMap((each) => each?.getProperty(text)?.declarations ?? [])
  }
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) {
    return checker.getSymbolAtLocation(name)?.declarations ?? []
  }
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)) {
    const isKey = (parent.propertyName ?? parent.name) === name && !parent.dotDotDotToken
    return isKey ? inType(checker.getTypeAtLocation(parent.parent)) : undefined
  }
  if (parent.name !== name) return
  if (ts.isJsxAttribute(parent)) return []
  if (ts.isObjectLiteralExpression(parent.parent)) {
    const declared = inType(checker.getContextualType(parent.parent))
    return declared.length ? declared : [parent]
  }
  if (ts.isClassElement(parent)) {
    const inherited = (parent.parent.heritageClauses ?? []).flatMap(({ types }) => types)
    return [parent, ...inherited.flatMap((each) => inType(checker.getTypeAtLocation(each)))]
  }
}

function isInternal(declaration) {
  const { fileName } = declaration.getSourceFile()
  const { parent } = declaration
  // A static member is in no instance's type, and React calls some.
  const isStatic = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Static
  if (ts.isClassLike(parent)) return !isStatic && OWN_CODE.test(fileName)
  const isMember = ts.isTypeElement(declaration) || ts.isObjectLiteralExpression(parent)
  return isMember && OWN_DATA.test(fileName)
}

/** The names of the members, and the strings, in every type that a public entry leads to. */
function publicMembers(dist) {
  const entries = Object.values(manifest.exports)
    .filter((target) => target.endsWith('.js'))
    .map((target) => resolve(dist, '..', target.replace(/js$/, 'd.ts')))
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] }
  const program = ts.createProgram(entries, options)
  const checker = program.getTypeChecker()
  const names = new Set()
  const reached = new Set()

  function reach(symbol) {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
    for (const declaration of target.declarations ?? []) {
      const isOurs = declaration
        .getSourceFile()
        .fileName.startsWith(resolve(dist).replaceAll('\\', '/'))
      if (isOurs) reached.add(declaration)
    }
  }
  function visit(node) {
    if (ts.isIdentifier(node) || ts.isStringLiteral(node)) {
      const isName = node.parent.name === node || ts.isStringLiteral(node)
      const symbol = !isName && checker.getSymbolAtLocation(node)
      if (symbol) reach(symbol)
      else if (!ts.isParameter(node.parent)) names.add(node.text)
    }
    ts.forEachChild(node, visit)
  }
  for (const entry of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(entry))
    for (const symbol of checker.getExportsOfModule(module)) reach(symbol)
  }
  // The set grows as it is walked.
  for (const declaration of reached) visit(declaration)
  return names
}
