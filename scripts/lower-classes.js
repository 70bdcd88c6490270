// Vite 6 and Metro compile `#private` members to WeakMaps and class fields to helper calls, which
// makes parsing 10 to 20 times slower, and Vue's proxies throw on `#private`. So neither is shipped.
import { parseSync, transformWithOxc, Visitor } from 'vite'

/** Capitals are for the members that `shorten-members.js` renames. */
const LETTERS = 'abcdefghijklmnopqrstuvwxyz'

/** The names that are kept for private members. */
const RESERVED = /^_?[a-zA-Z]\d*$/

const shortName = (prefix, count) =>
  prefix + LETTERS[count % LETTERS.length] + (Math.floor(count / LETTERS.length) || '')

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

/**
 * Makes the function that lowers each module of one build. Names are short because a minifier,
 * which shortens `#names`, leaves properties alone. Every base class counts from `a`, which gzips
 * well. Subclasses share one count from `_a`, so no two classes in a chain can have the same name.
 */
export function createLowering() {
  let inSubclasses = 0

  function nameMembers({ superClass, body }) {
    const names = new Map()
    for (const { key } of body.body) {
      if (key?.type !== 'PrivateIdentifier' || names.has(key.name)) continue
      names.set(key.name, superClass ? shortName('_', inSubclasses++) : shortName('', names.size))
    }
    return names
  }

  function findEdits(file, code) {
    const edits = []
    const classes = []
    let legend = ''
    const refuse = (what) => {
      throw new Error(`${file} cannot be built: ${what}.`)
    }
    const checkPublic = ({ type, name }) => {
      if (type === 'Identifier' && RESERVED.test(name)) refuse(`the name ${name} is reserved`)
    }
    function enter(node) {
      const names = nameMembers(node)
      classes.push(names)
      for (const { start, end } of fieldsSetByConstructor(node))
        edits.push({ start, end, text: '' })
      const owner = node.id?.name ?? 'class'
      for (const [name, short] of names) legend += `// ${owner}.${short} is #${name}\n`
    }
    new Visitor({
      ClassDeclaration: enter,
      ClassExpression: enter,
      'ClassDeclaration:exit': () => classes.pop(),
      'ClassExpression:exit': () => classes.pop(),
      PrivateIdentifier({ name, start, end }) {
        if (edits.some((edit) => edit.start === start)) return
        edits.push({ start, end, text: classes.findLast((names) => names.has(name)).get(name) })
      },
      BinaryExpression({ left }) {
        if (left.type === 'PrivateIdentifier') refuse(`use instanceof for \`#${left.name} in\``)
      },
      MemberExpression({ object, property, computed }) {
        if (object.type === 'ThisExpression' && !computed) checkPublic(property)
      },
      MethodDefinition({ key, computed }) {
        if (!computed) checkPublic(key)
        // The transform would hoist `[Symbol.x]` into a statement that no bundler can drop.
        else if (key.object?.name === 'Symbol') {
          edits.push({
            start: key.start - 1,
            end: key.end + 1,
            text: `Symbol$${key.property.name}`,
          })
        }
      },
      PropertyDefinition: ({ key }) => checkPublic(key),
    }).visit(parseSync(file, code).program)
    return { edits, legend }
  }

  return async (file, code) => {
    if (!/\bclass\b/.test(code)) return code
    const { edits, legend } = findEdits(file, code)
    const renamed = edits
      .sort((a, b) => b.start - a.start)
      .reduce((code, { start, end, text }) => code.slice(0, start) + text + code.slice(end), code)
    // A field with no value is assigned too, so that all instances have one hidden class.
    const options = { target: 'es2021', assumptions: { setPublicClassFields: true } }
    const lowered = await transformWithOxc(renamed, file, { ...options, sourcemap: false })
    const restored = lowered.code.replace(/\bSymbol\$(\w+)/g, '[Symbol.$1]')
    // A class's own name takes a minifier's first letter, so its methods would not gzip like functions.
    const unnamed = restored.replace(/^(export )?class (\w+)/gm, '$1const $2 = class')
    // A key to the names, for whoever reads or debugs the built code.
    return unnamed + legend
  }
}

/** Declarations without the `#private` marker, which a compiler that targets ES5 refuses. */
export const lowerDeclarations = (code) => code.replace(/^ *#private;\r?\n/gm, '')
