import { fileURLToPath } from 'node:url'
import manifest from '../package.json' with { type: 'json' }

/** What the packages import from each other, and users cannot. The build makes these relative. */
export const privateEntries = {
  '@fieldstream/core': './dist/core/src/internal.js',
  '@fieldstream/view': './dist/view/src/index.js',
}

const publicEntries = Object.entries(manifest.exports)
  .filter(([, target]) => target.endsWith('.js'))
  .map(([subpath, target]) => [`fieldstream${subpath.slice(1)}`, target])

const aliasOf = (name, path) => ({
  find: RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(`../packages/${path}`, import.meta.url)),
})

/** Vite aliases that resolve every entry to its source, so development needs no build. */
export const sourceAliases = [
  aliasOf('fieldstream/styles.css', 'react/src/styles.css'),
  ...[...publicEntries, ...Object.entries(privateEntries)].map(([name, target]) =>
    aliasOf(name, target.replace(/^\.\/dist\/(.*)\.js$/, '$1.ts')),
  ),
]
