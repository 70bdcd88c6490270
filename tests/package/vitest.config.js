import { defineConfig } from 'vitest/config'

// Each test installs from the registry, which may be slow.
export default defineConfig({
  test: { name: 'package', testTimeout: 600_000, hookTimeout: 600_000 },
})
