import { vi } from 'vitest'

const { FUZZ_SEED, FUZZ_RUNS } = process.env

// A long run may take as long as it needs.
if (FUZZ_RUNS) vi.setConfig({ testTimeout: 0 })

/** fast-check's settings for a property: quick and repeatable, unless `npm run fuzz` asks for more. */
export const SEEDED = {
  seed: Number(FUZZ_SEED ?? 20_261_221),
  numRuns: Number(FUZZ_RUNS ?? 300),
}
