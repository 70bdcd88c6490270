import { weigh } from '../weigh.js'

const HOOKS = 'useStreamedObject, useStreamedField, StreamingField'

// Ceilings are in kB, minified and gzipped. CI fails above them.
const BUNDLES = [
  { title: 'lite createStream', names: 'createStream', from: 'fieldstream/lite', ceiling: 9 },
  { title: 'lite hooks', names: HOOKS, from: 'fieldstream/react/lite', ceiling: 12 },
  { title: 'full hooks', names: HOOKS, from: 'fieldstream/react', ceiling: 31 },
]

/** `core/parser` for a file of the library, or the name of a dependency. */
function folderOf(file) {
  const own = file.match(/^dist\/(\w+)\/src(\/[\w-]+(?=\/))?/)
  return own ? own[1] + (own[2] ?? '') : file.match(/node_modules\/((@[^/]+\/)?[^/]+)/)[1]
}

function breakdown(bundles) {
  const folders = new Map()
  for (const [column, { inputs }] of bundles.entries()) {
    for (const [file, { bytesInOutput }] of Object.entries(inputs)) {
      if (!bytesInOutput) continue
      const row = folders.get(folderOf(file)) ?? bundles.map(() => 0)
      row[column] += bytesInOutput / 1000
      folders.set(folderOf(file), row)
    }
  }
  const rows = [...folders]
    .sort(([, a], [, b]) => b.at(-1) - a.at(-1))
    .map(([folder, sizes]) => [folder, ...sizes.map((size) => (size ? size.toFixed(1) : ''))])
  return [['Minified, before gzip, kB', ...bundles.map(({ title }) => title)], ...rows]
}

export async function measure() {
  const bundles = await Promise.all(
    BUNDLES.map(async (bundle) => ({
      ...bundle,
      ...(await weigh(`export { ${bundle.names} } from '${bundle.from}'`)),
    })),
  )
  const sizes = bundles.map(({ names, from, gzipped, ceiling }) => [
    `\`${names}\` from \`${from}\``,
    gzipped.toFixed(2),
    `${ceiling}`,
  ])
  return {
    tables: {
      folders: breakdown(bundles),
      ceilings: [['Minified and gzipped, kB', 'measured', 'CI fails above'], ...sizes],
    },
    failures: bundles
      .filter(({ gzipped, ceiling }) => gzipped > ceiling)
      .map(
        ({ title, gzipped, ceiling }) =>
          `${title}: ${gzipped} kB is above the ceiling of ${ceiling} kB.`,
      ),
  }
}
