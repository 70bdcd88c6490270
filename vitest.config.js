import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    projects: [
      '{packages,apps}/*/vitest.config.js',
      'tests/{react-18,docs}/vitest.config.js',
      'api/vitest.config.js',
    ],
  },
})
