import { childrenOf, type Edit, insert, type Node, remove, textOf } from './syntax.ts'

/** The name by which a script calls its watchdog. */
export const TICK = '__tick'

const TYPE_SYNTAX =
  /^(TypeAnnotation|TypePredicate|TypeArgList|TypeParamList|Optional|TypeAliasDeclaration|InterfaceDeclaration)$/
const FUNCTION = /^(ArrowFunction|Function(Expression|Declaration)|MethodDeclaration|Property)$/
const LOOP = /^(For|While|Do)Statement$/

/** An enum as an object, in which a member with no value counts on from the one before. */
function enumAsObject(node: Node, source: string): Edit[] {
  const [name, body] = [node.getChild('TypeDefinition'), node.getChild('EnumBody')]
  if (!name || !body) return []
  const edits = [{ from: node.from, to: body.from, text: `const ${textOf(name, source)} = ` }]
  let value = '-1'
  for (const member of body.getChildren('PropertyName')) {
    const equals = member.nextSibling
    if (equals?.name === 'Equals' && equals.nextSibling) {
      value = `(${textOf(equals.nextSibling, source)})`
      edits.push({ from: equals.from, to: equals.to, text: ':' })
    } else {
      value += '+1'
      edits.push(insert(member.to, `: ${value}`))
    }
  }
  return [...edits, insert(body.to, ';')]
}

/** The edits that turn one TypeScript node into JavaScript that calls `TICK` wherever it can loop. */
export function toJavaScript(node: Node, source: string): Edit[] {
  const { name, from, to } = node
  if (name === 'export' || TYPE_SYNTAX.test(name)) return [remove(node)]
  if (name === 'EnumDeclaration') return enumAsObject(node, source)
  if ((name === 'as' || name === 'satisfies') && node.parent) {
    return [remove({ from, to: node.parent.to })]
  }
  if (name === 'PostfixExpression' && source[to - 1] === '!') return [remove({ from: to - 1, to })]

  const isFunction = FUNCTION.test(name) && node.getChild('ParamList')
  const body =
    (isFunction || LOOP.test(name)) && childrenOf(node).at(name === 'DoStatement' ? 1 : -1)
  if (!body) return []
  if (body.name === 'Block') return [insert(body.from + 1, `${TICK}();`)]
  const [open, close] = isFunction ? [`(${TICK}(),`, ')'] : [`{${TICK}();`, '}']
  return [insert(body.from, open), insert(body.to, close)]
}
