// Vite 6 and Metro compile `#private` members to WeakMaps and class fields to helper calls, which
// makes parsing 10 to 20 times slower, and Vue's proxies throw on `#private`. So neither is shipped.
import { parseSync, transformWithOxc, Visitor } from 'vite'
import { applyEdits } from './edits.js'

/** The fields with no value that the constructor always assigns, and that need no `void 0` first. */
function fieldsSetByConstructor({ body: { body: members } }) {
  const statements = members.find(({ kind }) => kind === 'constructor')?.value.body.body ?? []
  const assigned = statements
    .map(({ expression }) => expression?.operator === '=' && expression.left)
    .filter((target) => target?.object?.type === 'ThisExpression')
    .map(({ property }) => property)
  const isAssigned = ({ type, name }) =>
    assigned.some((property) => property.type === type && property.name === name)
  return members.filter(
    (each) => each.type === 'PropertyDefinition' && !each.value && isAssigned(each.key),
  )
}

/** The edits that prepare a module, which move its computed method names into `symbols`. */
function findEdits(file, code, symbols) {
  const edits = []
  function dropFields(node) {
    for (const { start, end } of fieldsSetByConstructor(node)) edits.push({ start, end, text: '' })
  }
  new Visitor({
    ClassDeclaration: dropFields,
    ClassExpression: dropFields,
    PrivateIdentifier({ name, start, end }) {
      if (name.length > 3) throw new Error(`${file} cannot be built: #${name} was not renamed.`)
      if (!edits.some((edit) => edit.start === start)) edits.push({ start, end, text: name })
    },
    BinaryExpression({ left }) {
      if (left.type !== 'PrivateIdentifier') return
      throw new Error(`${file} cannot be built: use instanceof for \`#${left.name} in\`.`)
    },
    MethodDefinition({ key, computed }) {
      // The transform would hoist `[Symbol.x]` into a statement that no bundler can drop.
      if (!computed) return
      const number = symbols.push(code.slice(key.start, key.end)) - 1
      edits.push({ start: key.start - 1, end: key.end + 1, text: `Symbol$${number}` })
    },
  }).visit(parseSync(file, code).program)
  return edits
}

/** Lowers a module whose private members `shortenMembers` has named apart from all others. */
export async function lowerClasses(file, code) {
  if (!/\bclass\b/.test(code)) return code
  // A field with no value is assigned too, so that all instances have one hidden class.
  const options = {
    target: 'es2021',
    assumptions: { setPublicClassFields: true },
    sourcemap: false,
  }
  const symbols = []
  const lowered = await transformWithOxc(
    applyEdits(code, findEdits(file, code, symbols)),
    file,
    options,
  )
  const restored = lowered.code.replace(/\bSymbol\$(\d+)/g, (_, number) => `[${symbols[number]}]`)
  // A class's own name takes a minifier's first letter, so its methods would not gzip like functions.
  return restored.replace(/^(export )?class (\w+)/gm, '$1const $2 = class')
}

/** Declarations without the `#private` marker, which a compiler that targets ES5 refuses. */
export const lowerDeclarations = (code) => code.replace(/^ *#private;\r?\n/gm, '')
