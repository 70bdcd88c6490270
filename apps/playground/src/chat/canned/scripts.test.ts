import { parseTurn } from 'fieldstream'
import { expect, test } from 'vitest'
import { tools } from '../tools.ts'
import { nearestScript } from './nearest.ts'
import { SCRIPTS } from './scripts.ts'

test.each(SCRIPTS)('"$question" is found in any case, and its calls fit their tools', (script) => {
  expect(nearestScript(script.question.toUpperCase())).toBe(script)
  const parts = script.parts.map((part, at) => ({ ...part, id: `${at}` }))
  const turn = parseTurn({ fieldstream: 'turn', version: 1, parts }, { tools })
  const statuses = turn.parts.map((part) => (part.input ?? part.text).status)
  expect(statuses).toEqual(parts.map(() => 'complete'))
})

test.each([
  ['how should I invest my savings?', 'What will 200 a month grow to?'],
  ['Show me some JavaScript', 'Write a debounce in TypeScript'],
  ['你好', SCRIPTS[0].question],
])('"%s" gets "%s"', (asked, question) => {
  expect(nearestScript(asked).question).toBe(question)
})
