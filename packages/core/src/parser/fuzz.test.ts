import { expect, test } from 'vitest'
import { fuzzCase } from '../testing/fuzz.ts'

test('mutated model output breaks no guarantee', () => {
  for (let seed = 1; seed <= 3000; seed++) expect(() => fuzzCase(seed)).not.toThrow()
})
