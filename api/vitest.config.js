import { defineProject } from 'vitest/config'

export default defineProject({
  test: { name: 'api', globalSetup: 'build.js', testTimeout: 120_000, hookTimeout: 120_000 },
})
