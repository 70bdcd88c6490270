import { expect, test } from 'vitest'
import { humanize } from './label.ts'

test.each([
  ['unitPrice', 'Unit price'],
  ['unit_price', 'Unit price'],
  ['imageURL', 'Image URL'],
  ['_étatCivil', 'État civil'],
  ['名前', '名前'],
  ['_', '_'],
])('%s is labelled %s', (key, label) => {
  expect(humanize(key)).toBe(label)
})
