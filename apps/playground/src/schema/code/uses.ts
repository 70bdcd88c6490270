import { childrenOf, descendantsOf, type Node, textOf } from './syntax.ts'

/** A place where code hands a schema to an SDK, which is not there to be called. */
export interface Use {
  readonly callee: string
  readonly label: string
  readonly schema: Node
}

const TAKES_SCHEMA = /^(zod(Response|Text|Output)Format|betaZodOutputFormat|zodToJsonSchema)$/
const TAKES_OPTIONS =
  /^(tool|zod(Responses)?Function|betaZodTool|Output\.object|(.*\.)?(stream|generate|use|useStreamed)Object)$/

function optionOf(options: Node, key: RegExp, source: string): Node | undefined {
  const members = options.getChildren('Property').map(childrenOf)
  return members.find(([name]) => name && key.test(textOf(name, source)))?.at(-1)
}

function asUse(call: Node, source: string): Use[] {
  const [called, list] = [call.firstChild, call.getChild('ArgList')]
  const [, first, , second] = list ? childrenOf(list) : []
  if (!called || !first) return []
  const callee = textOf(called, source)
  const schema = TAKES_SCHEMA.test(callee)
    ? first
    : TAKES_OPTIONS.test(callee) && optionOf(first, /^(inputSchema|parameters|schema)$/, source)
  if (!schema) return []

  const given = [second, optionOf(first, /^name$/, source)].find((it) => it?.name === 'String')
  const assignedTo = call.prevSibling?.prevSibling
  const name = given ?? (assignedTo?.name.endsWith('Definition') ? assignedTo : called)
  return [{ callee, label: textOf(name, source).replace(/["'`]/g, ''), schema }]
}

/** Each call such as `zodResponseFormat(schema, 'name')` or `tool({ inputSchema })`. */
export function findUses(top: Node, source: string): Use[] {
  const calls = descendantsOf(top).filter(({ name }) => name === 'CallExpression')
  return calls.flatMap((call) => asUse(call, source))
}

/** Those of `statements` that declare a name which `root` needs, at any remove. */
export function statementsNeededBy(root: Node, statements: Node[], source: string): Set<Node> {
  const declarers = new Map<string, Node[]>()
  for (const statement of statements) {
    const declaration = statement.name === 'ExportDeclaration' && childrenOf(statement)[1]
    for (const child of childrenOf(declaration || statement)) {
      const name = textOf(child, source)
      if (!child.name.endsWith('Definition')) continue
      declarers.set(name, [...(declarers.get(name) ?? []), statement])
    }
  }
  // The set grows as it is walked.
  const needed = new Set([root])
  for (const node of needed) {
    for (const inner of descendantsOf(node)) {
      const isShorthand = inner.name === 'PropertyDefinition' && !inner.nextSibling
      if (!isShorthand && !/^(Variable|Type)Name$/.test(inner.name)) continue
      for (const declarer of declarers.get(textOf(inner, source)) ?? []) needed.add(declarer)
    }
  }
  return needed
}
