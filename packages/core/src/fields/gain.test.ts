import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { createStream } from '../index.ts'
import { GrowingText } from '../json/growing-text.ts'
import { SEEDED } from '../testing/seeded.ts'
import { followGain } from './gain.ts'

test('agrees with comparing the texts, whenever the field is read and however it is written again', () => {
  const chunks = fc.constantFrom('a', 'b', 'ab', '\\n', '","t":"', '","other":"')
  // A value is taken at one moment and may be handed over at a later one, as a render's is.
  const steps = fc.array(fc.tuple(chunks, fc.boolean(), fc.boolean()), { size: 'medium' })
  fc.assert(
    fc.property(steps, (all) => {
      const stream = createStream()
      stream.write('{"t":"')
      const gainOf = followGain(stream.field('t'))
      let before = ''
      let after = ''
      for (const [chunk, isTaken, isHandedOver] of all) {
        stream.write(chunk)
        if (isTaken) after = stream.field('t').value as string
        if (!isHandedOver) continue
        const gain = after.startsWith(before) ? after.slice(before.length) : undefined
        expect(gainOf(before, after)).toBe(gain)
        before = after
      }
    }),
    SEEDED,
  )
})

test('reads only the end of a string that stays open', () => {
  const stream = createStream()
  const gainOf = followGain(stream.field('t'))
  stream.write('{"t":"one')
  gainOf('', 'one')
  stream.write(' two')
  const since = vi.spyOn(GrowingText.prototype, 'since')
  expect(gainOf('one', 'one two')).toBe(' two')
  expect(since.mock.calls).toEqual([[3]])
  since.mockRestore()
})
