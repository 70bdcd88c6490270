import { expect, test } from 'vitest'
import { createLineGrouper } from './lines.ts'

const lengths = (groups: string[]) => groups.map((group) => group.split('\n').length - 1)

test('a group has 50 lines, or ends sooner before a new top-level statement', () => {
  expect(lengths(createLineGrouper()('a\n'.repeat(120)))).toEqual([50, 50, 20])
  const declaration = `f {\n${'\n  a\n'.repeat(6)}}\n\n`
  expect(lengths(createLineGrouper()(declaration.repeat(5)))).toEqual([30, 30, 15])
})

test.each(['\n', '\r\n'])('groups join up to the text, at any chunking, with %j', (newline) => {
  const text = `a${newline}\tb${newline}${newline}`.repeat(40)
  const group = createLineGrouper()
  for (let end = 0; end <= text.length; end++) {
    const groups = group(text.slice(0, end))
    expect(groups.join('')).toBe(text.slice(0, end))
    expect(groups).toEqual(createLineGrouper()(text.slice(0, end)))
  }
})

test('a text that was replaced is grouped afresh', () => {
  const group = createLineGrouper()
  group('a\n'.repeat(60))
  expect(group('b')).toEqual(['b'])
})
