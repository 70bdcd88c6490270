import { compile } from 'svelte/compiler'
import { defineProject } from 'vitest/config'
import { sourceAliases } from '../../scripts/source-aliases.js'

/** Compiles the tests' components. The binding itself never passes through the compiler. */
const components = {
  name: 'svelte-components',
  transform(source, filename) {
    if (!filename.endsWith('.svelte')) return undefined
    const generate = this.environment.name === 'client' ? 'client' : 'server'
    return compile(source, { filename, generate, runes: true, dev: generate === 'client' }).js
  },
}

export default defineProject({
  plugins: [components],
  resolve: { alias: sourceAliases, conditions: ['browser', 'development'] },
  test: {
    name: 'svelte',
    environment: 'jsdom',
    testTimeout: 60_000,
    // Node would give a browser's test the server's runtime.
    server: { deps: { inline: ['svelte', 'esm-env'] } },
  },
})
