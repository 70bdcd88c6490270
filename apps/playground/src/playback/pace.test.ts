import fc from 'fast-check'
import { expect, test } from 'vitest'
import { chunksOf, clockOf } from './pace.ts'

test('chunks add up to the text, and none splits a character', () => {
  const property = fc.property(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('token', 1, 4),
    (text, chunk) => {
      const chunks = chunksOf(text, chunk)
      expect(chunks.join('')).toBe(text)
      expect(chunks.filter((it) => !it.isWellFormed())).toEqual([])
    },
  )
  fc.assert(property, { seed: 1 })
})

test('a character arrives when its chunk does', () => {
  const clock = clockOf('abcde', { chunk: 2, speed: 10 })
  expect([0, 1, 2, 3, 4, 5].map(clock)).toEqual([0, 0.1, 0.1, 0.2, 0.2, 0.3])
})
