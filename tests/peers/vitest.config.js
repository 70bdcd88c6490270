import { join } from 'node:path'
import { compile } from 'svelte/compiler'
import { defineConfig } from 'vitest/config'
import library from '../../package.json' with { type: 'json' }
import svelte, { compileWith } from '../../packages/svelte/vitest.config.js'
import vue from '../../packages/vue/vitest.config.js'
import { sourceAliases } from '../../scripts/source-aliases.js'
import local from '../local/vitest.config.js'

const here = import.meta.dirname
const peers = [...Object.keys(library.peerDependencies), 'react-dom']

/** Takes every peer from this folder's install, under the name that `renamed` gives it, if any. */
const lowestPeers = (renamed = {}) => ({
  name: 'lowest-peers',
  enforce: 'pre',
  resolveId(id) {
    const peer = peers.find((name) => id === name || id.startsWith(`${name}/`))
    if (peer) return this.resolve(id.replace(peer, renamed[peer] ?? peer), join(here, 'index.js'))
  },
})

const project = (name, test, renamed) => ({
  plugins: [lowestPeers(renamed)],
  resolve: { alias: sourceAliases },
  test: { name, testTimeout: 60_000, ...test },
})

const providers = {
  dir: join(here, '../../packages/providers/src'),
  include: ['{providers,requests,sdk-streams}.test.ts'],
}

export default defineConfig({
  test: {
    root: here,
    // At 2.23 this SDK drops such an error before we see it, as the manual says. The provider does not.
    testNamePattern: /^(?!.*gemini SDK's own stream gives provider for an error inside)/,
    projects: [
      project('peers', { dir: here }),
      project('providers', providers),
      project('next majors', providers, { openai: 'openai-7', '@google/genai': 'genai-3' }),
      project('vue', { ...vue.test, dir: join(here, '../../packages/vue') }),
      {
        ...svelte,
        plugins: [lowestPeers(), compileWith(compile)],
        test: { ...svelte.test, dir: join(here, '../../packages/svelte') },
      },
      {
        root: local.test.root,
        plugins: [lowestPeers()],
        test: { ...local.test, name: 'local', include: ['by-hand.test.js'] },
      },
    ],
  },
})
