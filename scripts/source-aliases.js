import { fileURLToPath } from 'node:url'

const inPackages = (path) => fileURLToPath(new URL(`../packages/${path}`, import.meta.url))

/** Vite aliases that resolve the public entries to their source, so development needs no build. */
export const sourceAliases = [
  { find: /^fieldstream$/, replacement: inPackages('core/src/index.ts') },
  { find: /^fieldstream\/styles\.css$/, replacement: inPackages('react/src/styles.css') },
  { find: /^fieldstream\/(react|providers)$/, replacement: inPackages('$1/src/index.ts') },
  { find: /^fieldstream\/(\w+)$/, replacement: inPackages('providers/src/$1/index.ts') },
]
