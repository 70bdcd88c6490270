import { defineConfig } from 'vitest/config'

// The app is installed from the registry, which may be slow.
export default defineConfig({
  test: {
    name: 'next',
    testTimeout: 90_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 30_000 } },
  },
})
