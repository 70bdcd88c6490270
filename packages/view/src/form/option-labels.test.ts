import { expect, test } from 'vitest'
import { optionLabels } from './option-labels.ts'

test.each([
  ['in_review onHold follow-up new tier_2', 'In review,On hold,Follow up,New,Tier 2'],
  ['IN_REVIEW DONE', 'In review,Done'],
])('%s reads %s', (options, labels) => {
  expect(optionLabels(options.split(' '))).toEqual(labels.split(','))
})

test.each([
  'en-US de-DE',
  'iOS android',
  'kg lb',
  'HTML JSON',
  '-1 1',
  '2024-01 2024-02',
  'gpt-4 other',
  'on_hold onHold',
])('%s stays as written', (options) => {
  expect(optionLabels(options.split(' '))).toEqual(options.split(' '))
})
