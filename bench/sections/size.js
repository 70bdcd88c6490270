import { figure, under } from '../figures.js'
import { weigh } from '../weigh.js'

// In kB, gzipped. A ceiling is not a target: it only keeps a bundle from growing unnoticed.
const BUNDLES = [
  { names: 'createStream', from: 'fieldstream', target: 11, ceiling: 19.6 },
  {
    names: 'useStreamedObject, useStreamedField, StreamingField',
    from: 'fieldstream/react',
    target: 16,
    ceiling: 28.1,
  },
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
  return [['Minified, before gzip, kB', 'createStream', 'the hooks'], ...rows]
}

export async function measure() {
  const bundles = await Promise.all(
    BUNDLES.map(async (bundle) => ({
      ...bundle,
      ...(await weigh(`export { ${bundle.names} } from '${bundle.from}'`)),
    })),
  )
  return {
    tables: {
      folders: breakdown(bundles),
      ceilings: [
        ['CI fails above', 'ceiling (not the target)'],
        ...bundles.map(({ names, ceiling }) => [names, `${ceiling} kB`]),
      ],
    },
    targets: bundles.map(({ names, gzipped, target }) =>
      under(`Gzipped: ${names}`, gzipped, target, ' kB'),
    ),
    failures: bundles
      .filter(({ gzipped, ceiling }) => gzipped > ceiling)
      .map(
        ({ names, gzipped, ceiling }) =>
          `${names}: ${gzipped} kB is above the ceiling of ${figure(ceiling)} kB. ` +
          'Shrink the bundle, or raise the ceiling in bench/sections/size.js and say why.',
      ),
  }
}
