// A minifier shortens variables and leaves members alone, so the build shortens the internal ones.
import { parseSync, Visitor } from 'vite'

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz']
/** No member in the source starts with a capital, nor does one that the lowering has named. */
const SHORT_NAMES = ['', ...LETTERS].flatMap((last) =>
  LETTERS.map((first) => first.toUpperCase() + last),
)

/** Gives each member the first name that none of its neighbours has. Reused names gzip well. */
function assignNames(members) {
  const shortNames = new Map()
  for (const [name, neighbours] of members) {
    const taken = new Set([...neighbours].map((neighbour) => shortNames.get(neighbour)))
    shortNames.set(
      name,
      SHORT_NAMES.find((short) => !taken.has(short)),
    )
  }
  return shortNames
}

/** Makes the function that renames `members`, as `internalMembers` gives them, in one module. */
export function createShortening(members) {
  const shortNames = assignNames(members)

  return (file, code) => {
    const edits = new Map()
    const legend = new Set()
    function rename({ type, name, start, end }, isComputed, isShorthand) {
      const short = type === 'Identifier' && !isComputed && shortNames.get(name)
      if (!short) return
      edits.set(start, { end, text: isShorthand ? `${short}: ${name}` : short })
      legend.add(`// ${short} is ${name}\n`)
    }
    const renameKey = ({ key, computed, shorthand }) => rename(key, computed, shorthand)
    new Visitor({
      MemberExpression: ({ property, computed }) => rename(property, computed),
      Property: renameKey,
      PropertyDefinition: renameKey,
      MethodDefinition: renameKey,
    }).visit(parseSync(file, code).program)

    const renamed = [...edits]
      .sort(([a], [b]) => b - a)
      .reduce((code, [start, { end, text }]) => code.slice(0, start) + text + code.slice(end), code)
    // A key to the names, for whoever reads or debugs the built code.
    return renamed + [...legend].sort().join('')
  }
}
