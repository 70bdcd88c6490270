import { fileURLToPath } from 'node:url'
import { defineProject } from 'vitest/config'
import { sourceAliases } from '../../scripts/source-aliases.js'

export default defineProject({
  resolve: { alias: sourceAliases },
  test: {
    name: 'react',
    environment: 'jsdom',
    setupFiles: [fileURLToPath(new URL('./src/testing/setup.ts', import.meta.url))],
    provide: { reactMajor: 19 },
    testTimeout: 60_000,
    execArgv: ['--expose-gc'],
  },
})
