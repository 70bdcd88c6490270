import { compile } from 'svelte/compiler'
import { defineProject } from 'vitest/config'
import { sourceAliases } from '../../scripts/source-aliases.js'

/** Compiles the tests' components. The binding itself never passes through the compiler. */
export const compileWith = (compiler) => ({
  name: 'svelte-components',
  transform(source, filename) {
    if (!filename.endsWith('.svelte')) return undefined
    const generate = this.environment.name === 'client' ? 'client' : 'server'
    return compiler(source, { filename, generate, runes: true, dev: generate === 'client' }).js
  },
})

export default defineProject({
  plugins: [compileWith(compile)],
  resolve: { alias: sourceAliases, conditions: ['browser', 'development'] },
  test: {
    name: 'svelte',
    environment: 'jsdom',
    testTimeout: 60_000,
    // Node would give a browser's test the server's runtime.
    server: { deps: { inline: ['svelte', 'esm-env'] } },
  },
})
