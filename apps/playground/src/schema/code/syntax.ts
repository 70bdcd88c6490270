import { typescriptLanguage } from '@codemirror/lang-javascript'

/** A node of the editor's syntax tree. */
export type Node = ReturnType<typeof typescriptLanguage.parser.parse>['topNode']

/** Text to put in place of a range. */
export interface Edit {
  readonly from: number
  readonly to: number
  readonly text: string
}

/** An edit that adds `text`. */
export const insert = (at: number, text: string): Edit => ({ from: at, to: at, text })

/** An edit that takes a range out. */
export const remove = ({ from, to }: Omit<Edit, 'text'>): Edit => ({ from, to, text: '' })

/** The text of `node`. */
export const textOf = ({ from, to }: Node, source: string): string => source.slice(from, to)

/** Parses TypeScript. */
export function parse(source: string): Node {
  // The grammar lacks an enum's quoted keys, so it is shown names of the same length.
  const masked = source.replace(/\benum\s+\w+\s*\{[^}]*\}/g, (declaration) =>
    declaration.replace(/(?<=[{,]\s*)(['"]).*?\1/g, (key) => '_'.repeat(key.length)),
  )
  return typescriptLanguage.parser.parse(masked).topNode
}

/** The nodes directly inside `node`, but for comments. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = []
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (!child.name.endsWith('Comment')) children.push(child)
  }
  return children
}

/** `node` and all that is inside it, in the order of the text. */
export function descendantsOf(node: Node): Node[] {
  const all: Node[] = []
  node.cursor().iterate((each) => void all.push(each.node))
  return all
}

/** Makes `edits`, less those within another. With `keepsLines`, line breaks are never removed. */
export function apply(source: string, edits: readonly Edit[], keepsLines: boolean): string {
  const insertionsThenLongest = (a: Edit, b: Edit): number =>
    Number(a.to > a.from) - Number(b.to > b.from) || b.to - a.to
  let result = ''
  let at = 0
  for (const edit of edits.toSorted((a, b) => a.from - b.from || insertionsThenLongest(a, b))) {
    const { from, to, text } = edit
    if (from < at) continue
    const lines = keepsLines ? source.slice(from, to).replace(/[^\n]/g, '') : ''
    result += source.slice(at, from) + text + lines
    at = to
  }
  return result + source.slice(at)
}
