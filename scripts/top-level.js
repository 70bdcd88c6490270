// What a minifier leaves undone at a module's top level, since it cannot know that it is safe.
import { parseSync, Visitor } from 'vite'
import { applyEdits } from './edits.js'

function survey(file, code) {
  const { program } = parseSync(file, code)
  const identifiers = []
  const thisAndTheLike = []
  const note = (node) => thisAndTheLike.push(node)
  new Visitor({
    Identifier: (node) => (node.name === 'arguments' ? note(node) : identifiers.push(node)),
    ThisExpression: note,
    MetaProperty: note,
  }).visit(program)
  return { statements: program.body, identifiers, thisAndTheLike }
}

const within = (nodes, { start, end }) =>
  nodes.filter((node) => node.start >= start && node.end <= end)

/**
 * Puts a module's own numbers, and the strings and patterns that it uses once, where they are used.
 * Anything else of the same name would become a syntax error, which stops the build.
 */
export function inlineConstants(file, code) {
  const { statements, identifiers } = survey(file, code)
  const edits = statements.flatMap((statement) => {
    const { kind, declarations, start, end } = statement.declaration ?? statement
    const isExported = !!statement.declaration
    const { id, init } = kind === 'const' && declarations.length === 1 ? declarations[0] : {}
    // A global or sticky pattern remembers where it stopped.
    if (init?.type !== 'Literal' || /[gy]/.test(init.regex?.flags ?? '')) return []
    const uses = identifiers.filter((node) => node.name === id.name && node.start !== id.start)
    const isShared = isExported || uses.length > 1
    if (!/^[A-Z_\d]+$/.test(id.name) || (isShared && typeof init.value !== 'number')) return []
    const inlined = uses.map((use) => ({ ...use, text: `(${init.raw})` }))
    return isExported ? inlined : [{ start, end, text: '' }, ...inlined]
  })
  return applyEdits(code, edits)
}

/** Puts the numbers that a module imports where they are used. `read` gives another module's code. */
export function inlineImportedNumbers(file, code, read) {
  const { statements, identifiers } = survey(file, code)
  const imports = statements.filter(({ type }) => type === 'ImportDeclaration')
  const edits = imports.flatMap(({ source, specifiers, start, end }) => {
    const theirs = source.value.startsWith('.') ? read(source.value) : ''
    return specifiers.flatMap(({ imported, local }) => {
      const declaration = RegExp(`^export const ${imported?.name} = ([\\d._e]+);$`, 'm')
      const number = /^[A-Z_\d]+$/.test(local.name) && declaration.exec(theirs)?.[1]
      const isUse = (node) => node.name === local.name && (node.start < start || node.start > end)
      return number ? identifiers.filter(isUse).map((use) => ({ ...use, text: `(${number})` })) : []
    })
  })
  return applyEdits(code, edits)
}

/** Writes as arrows, which are shorter, the functions that nothing above them can call too soon. */
export function functionsAsArrows(file, code) {
  const { statements, identifiers, thisAndTheLike } = survey(file, code)
  const mentioned = new Set()
  const edits = []
  // Once a statement has run some code, all that has been named so far may have been called.
  let hoisted = new Set()
  const nodes = statements.map((statement) => statement.declaration ?? statement)
  for (const node of nodes) {
    const { type, id, async, generator, body, start, end } = node
    for (const { name } of within(identifiers, node)) mentioned.add(name)
    if (type !== 'FunctionDeclaration') {
      if (runsCode(node)) hoisted = withCallees(mentioned, nodes, identifiers)
    } else if (!generator && !hoisted.has(id.name) && !within(thisAndTheLike, node).length) {
      edits.push(
        { start, end: id.end, text: `const ${id.name} = ${async ? 'async ' : ''}` },
        { start: body.start, end: body.start, text: '=> ' },
        { start: end - 1, end, text: '};' },
      )
    }
  }
  return applyEdits(code, edits)
}

/** Whether a statement may read or call a function as its module loads. */
function runsCode({ type, declarations }) {
  if (/^(Import|Export)/.test(type)) return false
  const isInert = ({ init }) => !init || /^(Literal|ArrowFunctionExpression)$/.test(init.type)
  return !declarations?.every(isInert)
}

function withCallees(names, nodes, identifiers) {
  const reached = new Set(names)
  // The set grows as it is walked.
  for (const name of reached) {
    const callee = nodes.find(({ id }) => id?.name === name)
    for (const each of callee ? within(identifiers, callee) : []) reached.add(each.name)
  }
  return reached
}
