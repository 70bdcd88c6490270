import { relative, resolve } from 'node:path'
import { ts, walk } from './typescript.js'

/**
 * The members and strings in every type that `entries`, which are declaration files in `dist`,
 * lead to. They are given by module, as in `core/src/index`.
 */
export function publicNames(dist, entries) {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] }
  const program = ts.createProgram(entries, options)
  const checker = program.getTypeChecker()
  const names = new Map()
  const reached = new Set()

  function reach(symbol) {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
    for (const declaration of target.declarations ?? []) reached.add(declaration)
  }
  for (const entry of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(entry))
    for (const symbol of checker.getExportsOfModule(module)) reach(symbol)
  }
  // The set grows as it is walked.
  for (const declaration of reached) {
    const file = relative(resolve(dist), declaration.getSourceFile().fileName)
    if (file.startsWith('..')) continue
    const module = file.replaceAll('\\', '/').replace(/\.d\.ts$/, '')
    if (!names.has(module)) names.set(module, new Set())
    walk(declaration, (node) => {
      if (!ts.isIdentifier(node) && !ts.isStringLiteral(node)) return
      const isName = node.parent.name === node || ts.isStringLiteral(node)
      const symbol = !isName && checker.getSymbolAtLocation(node)
      if (symbol) reach(symbol)
      else if (!ts.isParameter(node.parent)) names.get(module).add(node.text)
    })
  }
  return names
}
