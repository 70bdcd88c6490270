import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ['*.test.js'],
    globalSetup: 'testing/prepare.js',
    setupFiles: 'testing/offline.js',
    env: { ORT_DISABLE_TELEMETRY: '1' },
    execArgv: ['--expose-gc'],
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
})
