import manifest from '../../package.json' with { type: 'json' }
import { weigh } from '../weigh.js'

const HOOKS = 'useStreamedObject, useStreamedField, StreamingField'

// Ceilings are in kB, minified and gzipped. CI fails if an exported entry is above its own. The lite
// entries are built, and stay out of the package's exports until they are under theirs.
const BUNDLES = [
  { names: HOOKS, entry: './react', ceiling: 31 },
  { names: 'useStreamedObject', entry: './react/coerce' },
  { names: 'useStreamedTurn, StreamingTurn', entry: './react' },
  { names: 'createStream', entry: '.' },
  { names: HOOKS, entry: './react/lite', file: './dist/react/src/lite.js', ceiling: 12 },
  { names: 'createStream', entry: './lite', file: './dist/core/src/lite.js', ceiling: 9 },
]

async function weighBundle({ names, entry, file, ceiling }) {
  const isExported = entry in manifest.exports
  const from = isExported ? `fieldstream${entry.slice(1)}` : file
  const { gzipped } = await weigh(`export { ${names} } from '${from}'`)
  const excess = gzipped > ceiling && `${names} from ${from}: ${gzipped} kB, above ${ceiling} kB.`
  const row = [`\`${names}\` from \`${from}\``, gzipped.toFixed(2), `${ceiling ?? ''}`]
  return { isExported, excess, row }
}

export async function measure() {
  const bundles = await Promise.all(BUNDLES.map(weighBundle))
  const exported = bundles.filter(({ isExported }) => isExported)
  const withheld = bundles.filter(({ isExported }) => !isExported)
  const head = ['Minified and gzipped, kB', 'measured', 'CI fails above']
  return {
    tables: { sizes: [head, ...exported.map(({ row }) => row)] },
    warnings: withheld.flatMap(({ excess }) => (excess ? `Not exported yet. ${excess}` : [])),
    failures: exported.flatMap(({ excess }) => excess || []),
  }
}
