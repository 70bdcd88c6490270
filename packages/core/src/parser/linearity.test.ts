import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { GrowingText } from '../json/growing-text.ts'
import { cut, play } from '../testing/chunking.ts'
import { regexStepsIn } from '../testing/regex-steps.ts'

/** How many times the work grows when the length is four times as great. */
function growth(run) {
  const [short, long] = [250, 1000].map((length) => regexStepsIn(() => run(length)))
  return long / short
}

test('the measure tells a quadratic pattern from a linear one', () => {
  const textOf = (length) => `${'\n'.repeat(length)}x`
  expect(growth((length) => /\n\s*$/.test(textOf(length)))).toBeGreaterThan(15)
  expect(growth((length) => textOf(length).split(/\s+y/))).toBeGreaterThan(15)
  expect(growth((length) => /\n$/.test(textOf(length)))).toBeCloseTo(4, 0)
})

// Each text has a long run at `…`, before something that makes a repair look back.
test.each([
  '{"a": "x…y" z" w"}',
  '["x,…y" z" w"]',
  '{"a": "x "…y": 1}',
  '["x…y”,\n"b"]',
  '["C:…\\q\\n"]',
  '["x…y" + "z"]',
  '{"a": x…y z}',
  '{"a": 1…x}',
  '{"a": 1 …x *}',
  '{"a": 1}…x {"a": 2}',
  'Thinking...\n…x}',
  'x <…> {"a": "…',
])('patterns take linear time on %j', (template) => {
  for (const unit of ['\n', ' ', ',', 'a', '1', '.']) {
    const read = (length) => play([template.replaceAll('…', unit.repeat(length))])
    expect(growth(read), JSON.stringify(unit)).toBeLessThan(5)
  }
})

test.each([
  ['"', 'x {a: 1 *} '],
  ['Thinking...\n', 'x {"a": 1 *}'],
  ['', '{"a": 1} Fixed: '],
  ['', '{"a": 1} {"a": 2} Final: '],
  ['', '{}'],
  ['["x"', '\n+ "y"'],
])('the text that is gone back for is linear in %j, then %j again and again', (opening, unit) => {
  for (const schema of [undefined, z.object({ b: z.string() }), z.array(z.any())]) {
    const [short, long] = [300, 1200].map((count) => {
      const since = vi.spyOn(GrowingText.prototype, 'since')
      play(cut(opening + unit.repeat(count), [7]), { schema })
      const total = since.mock.results.reduce((sum, { value }) => sum + value.length, 1000)
      since.mockRestore()
      return total
    })
    expect(long).toBeLessThan(5 * short)
  }
})
