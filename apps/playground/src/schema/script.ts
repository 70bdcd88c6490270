import { typescriptLanguage } from '@codemirror/lang-javascript'

type Node = ReturnType<typeof typescriptLanguage.parser.parse>['topNode']

interface Edit {
  from: number
  to: number
  text: string
}

/** A person's zod code, ready to run or to paste. */
export interface Script {
  /** The variable that holds the schema, if the code has one. */
  readonly name: string | undefined
  /** The code without its imports and its default export. */
  readonly declarations: string
  /** The same as JavaScript that calls `TICK` in every loop and function. Lines keep their numbers. */
  readonly runnable: string
  /** Where the syntax first goes wrong. */
  readonly errorAt: number | undefined
}

/** The name by which a script calls its watchdog. */
export const TICK = '__tick'

const TYPE_SYNTAX =
  /^(TypeAnnotation|TypePredicate|TypeArgList|TypeParamList|Optional|TypeAliasDeclaration|InterfaceDeclaration)$/
const FUNCTION = /^(ArrowFunction|Function(Expression|Declaration)|MethodDeclaration|Property)$/
const LOOP = /^(For|While|Do)Statement$/

const insert = (at: number, text: string): Edit => ({ from: at, to: at, text })
const remove = (from: number, to: number): Edit => ({ from, to, text: '' })

/** Makes `edits`. With `keepsLines`, what is removed leaves its line breaks behind. */
function apply(source: string, edits: Edit[], keepsLines: boolean): string {
  let result = ''
  let at = 0
  for (const { from, to, text } of edits.toSorted(
    (a, b) => a.from - b.from || Number(a.to > a.from) - Number(b.to > b.from),
  )) {
    if (from < at) continue
    const lines = keepsLines ? source.slice(from, to).replace(/[^\n]/g, '') : ''
    result += source.slice(at, from) + text + lines
    at = to
  }
  return result + source.slice(at)
}

function childrenOf(node: Node): Node[] {
  const children: Node[] = []
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (!child.name.endsWith('Comment')) children.push(child)
  }
  return children
}

/** Finds the schema: the default export, a closing expression, `schema`, or the last variable. */
function unwrapModule(source: string, top: Node): { edits: Edit[]; name: string | undefined } {
  const textOf = ({ from, to }: Node): string => source.slice(from, to)
  const statements = childrenOf(top).filter(({ name }) => name !== ';')
  const edits: Edit[] = []
  const names: string[] = []
  let result: { statement: Node; value: Node } | undefined

  for (const statement of statements) {
    const [first, second, third] = childrenOf(statement)
    const isExport = statement.name === 'ExportDeclaration'
    const declared = isExport ? second : statement
    if (statement.name === 'ImportDeclaration' || declared?.name === 'ExportGroup') {
      edits.push(remove(statement.from, statement.to))
    } else if (declared?.name === 'default' && third) result = { statement, value: third }
    else if (statement === statements.at(-1) && statement.name === 'ExpressionStatement' && first) {
      result ??= { statement, value: first }
    }
    if (declared?.name === 'VariableDeclaration') {
      names.push(...declared.getChildren('VariableDefinition').map(textOf))
    }
  }

  if (!result) return { edits, name: names.includes('schema') ? 'schema' : names.at(-1) }
  const { statement, value } = result
  if (value.name === 'VariableName') {
    return { edits: [...edits, remove(statement.from, statement.to)], name: textOf(value) }
  }
  let name = 'schema'
  while (names.includes(name)) name += '_'
  edits.push({ from: statement.from, to: value.from, text: `const ${name} = ` })
  return { edits, name }
}

/** The edits that turn one TypeScript node into watched JavaScript. */
function editsFor(node: Node, source: string): Edit[] {
  const { name, from, to } = node
  if (name === 'export' || TYPE_SYNTAX.test(name)) return [remove(from, to)]
  if ((name === 'as' || name === 'satisfies') && node.parent) return [remove(from, node.parent.to)]
  if (name === 'PostfixExpression' && source[to - 1] === '!') return [remove(to - 1, to)]

  const isFunction = FUNCTION.test(name) && node.getChild('ParamList')
  const body =
    (isFunction || LOOP.test(name)) && childrenOf(node).at(name === 'DoStatement' ? 1 : -1)
  if (!body) return []
  if (body.name === 'Block') return [insert(body.from + 1, `${TICK}();`)]
  const [open, close] = isFunction ? [`(${TICK}(),`, ')'] : [`{${TICK}();`, '}']
  return [insert(body.from, open), insert(body.to, close)]
}

/** Reads zod code: an expression, or a TypeScript module as it stands in a project. */
export function readScript(source: string): Script {
  const tree = typescriptLanguage.parser.parse(source)
  const { edits, name } = unwrapModule(source, tree.topNode)
  const inner: Edit[] = []
  let errorAt: number | undefined
  tree.iterate({
    enter({ node, type }) {
      if (type.isError) errorAt ??= node.from
      inner.push(...editsFor(node, source))
      return !TYPE_SYNTAX.test(type.name) && type.name !== 'ImportDeclaration'
    },
  })
  return {
    name,
    declarations: apply(source, edits, false).trim(),
    runnable: apply(source, [...edits, ...inner], true),
    errorAt,
  }
}
