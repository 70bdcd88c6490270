import { defineProject } from 'vitest/config'
import { sourceAliases } from '../../scripts/source-aliases.js'

export default defineProject({
  resolve: { alias: sourceAliases },
  test: {
    name: 'react',
    environment: 'jsdom',
    setupFiles: ['./src/testing/setup.ts'],
    testTimeout: 60_000,
    execArgv: ['--expose-gc'],
  },
})
