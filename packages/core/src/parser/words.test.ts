import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SEEDED } from '../testing/seeded.ts'
import { jsonWord } from './words.ts'

function parsed(word) {
  try {
    return JSON.parse(word)
  } catch {}
}

test('a number is read exactly as JSON.parse reads it, or not at all', () => {
  const words = fc.oneof(
    fc.stringMatching(/^[0-9]{1,10}\.[0-9]{0,10}$/),
    fc.stringMatching(/^[0-9]{1,20}$/),
    fc.stringMatching(/^[01.e+-]{1,6}$/),
  )
  fc.assert(
    fc.property(words, (word) => {
      expect(jsonWord(word)).toBe(parsed(word))
    }),
    { ...SEEDED, numRuns: 20_000 },
  )
})
