// A minifier shortens variables and leaves members alone, so the build shortens the internal ones.
// It errs towards keeping a name, and the renamed source has to pass the type checker again.
import { Families } from './families.js'
import { append } from './lists.js'
import { findStates } from './states.js'
import { trace } from './trace.js'
import { ts } from './typescript.js'

/** Where members are ours alone. One that is only declared elsewhere may be for an SDK. */
const OWN_CODE = /^(core|view|react)\//
/** What is sent, stored or read in a format, whatever the types say of it. */
const FORMATS = /\/(relay-event|record|definition)$/
/** Where unions of strings are states of ours, and none is a vendor's. */
const OWN_STATES =
  /^(core\/src\/(tree|fields|parser|finder|coerce|stream|readers(?!\/formats))|view\/src\/session|react\/src\/hooks)\//
/** What the platform calls on an object of ours, with no type to say so. */
const PROTOCOL = 'constructor toJSON toString valueOf then next return throw length name'.split(' ')

/** The commonest letters come first, as they do for a minifier's variables, which gzips well. */
const LETTERS = [...'etsirnoahlcfudpmgbywvxkSEOATRCNIPMLDBFGHUWjqz']
const SHORT_NAMES = [
  ...LETTERS,
  ...LETTERS.flatMap((last) => LETTERS.map((first) => `${first.toUpperCase()}${last}`)),
]

/**
 * Renames the internal members of a program. `modules` maps its files to names like
 * `core/src/index`, and `publicNames` has what users can see of each. Returns, by module, the new
 * source and a legend of the names in it.
 */
export function shortenMembers(program, { modules, entries, publicNames }) {
  const families = new Families()
  const mentions = trace(program.getTypeChecker(), families, {
    files: new Set(modules.keys()),
    entries,
    isPublicName: (name) =>
      [...publicNames].some(([module, names]) => OWN_CODE.test(module) && names.has(name)),
  })
  joinStrays(families, mentions)

  function isInternal(declaration) {
    const module = modules.get(declaration.getSourceFile())
    const { name } = declaration
    if (!module || !name || !ts.isIdentifier(name) || ts.isJsxAttribute(declaration)) return false
    // A static member is in no instance's type, and React calls some.
    if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Static) return false
    if (PROTOCOL.includes(name.text)) return false
    const isMember =
      ts.isClassElement(declaration) ||
      ts.isTypeElement(declaration) ||
      ts.isObjectLiteralElement(declaration)
    return isMember && !FORMATS.test(module) && !publicNames.get(module)?.has(name.text)
  }
  function canRename([{ isKept, declarations }, uses]) {
    if (ts.isPrivateIdentifier(uses[0].node)) return true
    // What is only made here is for others to read, and what is only read is theirs.
    const isMade = declarations.some(
      (each) => !ts.isTypeElement(each) || ts.isClassLike(each.parent),
    )
    const isOurs = declarations.some((each) => OWN_CODE.test(modules.get(each.getSourceFile())))
    return (
      !isKept &&
      isOurs &&
      isMade &&
      uses.some(({ isRead }) => isRead) &&
      declarations.every(isInternal)
    )
  }

  const usesOf = new Map()
  for (const mention of mentions) append(usesOf, families.join(mention.symbol), mention)
  const renamed = [...usesOf].filter(canRename).sort(([, a], [, b]) => b.length - a.length)
  const shortNames = assignNames(
    families,
    renamed.map(([family]) => family),
  )

  const editsOf = new Map()
  for (const [family, uses] of renamed) {
    for (const { node } of uses)
      append(editsOf, node.getSourceFile(), { node, short: shortNames.get(family) })
  }
  const states = findStates(program.getTypeChecker(), modules.keys(), {
    kept: new Set([families.texts, ...publicNames.values()].flatMap((names) => [...names])),
    mayDeclare: (file) => OWN_STATES.test(modules.get(file)) && !FORMATS.test(modules.get(file)),
  })
  const byUse = [...states.values()].sort((a, b) => b.length - a.length)
  for (const [rank, nodes] of byUse.entries()) {
    for (const node of nodes)
      append(editsOf, node.getSourceFile(), { node, short: SHORT_NAMES[rank] })
  }
  return new Map(
    [...modules].map(([file, module]) => [module, rewrite(file, editsOf.get(file) ?? [])]),
  )
}

/** A stray member may be found on any object that hides one of its name. */
function joinStrays(families, mentions) {
  const byName = new Map()
  for (const symbol of families.hidden) append(byName, symbol.name, symbol)
  const strays = mentions.filter(({ symbol }) => families.join(symbol).isStray)
  for (const { symbol } of strays) families.join(symbol, ...(byName.get(symbol.name) ?? []))
}

/** Gives each family the first name that none of its neighbours has. Reused names gzip well. */
function assignNames(families, renamed) {
  const groupsOf = new Map()
  for (const symbols of families.groups) {
    const taken = new Set(symbols.map(({ name }) => name))
    for (const symbol of symbols) append(groupsOf, families.join(symbol), taken)
  }
  // A stray member may meet any other, or a user's, so its name is its own and an unlikely one.
  let strays = 0
  const namesakes = new Map()
  return new Map(
    renamed.map((family) => {
      if (family.isStray) return [family, `$${SHORT_NAMES[strays++]}`]
      const groups = groupsOf.get(family) ?? []
      // Members of one name are often used alike, which gzips well if they stay alike.
      const { text } = family.declarations[0].name
      const short = [...(namesakes.get(text) ?? []), ...SHORT_NAMES].find(
        (name) => !groups.some((taken) => taken.has(name)),
      )
      for (const taken of groups) taken.add(short)
      append(namesakes, text, short)
      return [family, short]
    }),
  )
}

function rewrite(file, edits) {
  let source = file.text
  const legend = new Set()
  for (const { node, short } of edits.sort((a, b) => b.node.pos - a.node.pos)) {
    const { parent, text } = node
    const isShorthand =
      ts.isShorthandPropertyAssignment(parent) ||
      (ts.isBindingElement(parent) && !parent.propertyName)
    const name = node.getText().replace(text.replace('#', ''), () => short)
    source =
      source.slice(0, node.getStart()) +
      (isShorthand ? `${name}: ${text}` : name) +
      source.slice(node.end)
    legend.add(`// ${short} is ${text}\n`)
  }
  return { source, legend: [...legend].sort().join('') }
}
