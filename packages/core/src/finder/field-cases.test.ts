import { expect, test } from 'vitest'
import { z } from 'zod'
import { chunkings, outcomeOf, play } from '../testing/chunking.ts'
// Model-written and model-labelled, after the public bug reports that their `source` names.
import fieldCases from '../testing/field-cases.json'

const [, answers] = [true, false].map((isCall) =>
  fieldCases.filter(({ kind }) => (kind === 'tool-call-as-text') === isCall),
)

function expectRight({ error, value }, { expect: right, orValues = [], orError }) {
  if (error) expect(orError || error.code === right.error, error.message).toBe(true)
  else expect([right.value, ...orValues]).toContainEqual(value)
}

const optionsOf = ({ schema, options }) => ({ ...options, schema: z.fromJSONSchema(schema) })

test.each(answers)('$kind: $name', (each) => {
  const options = optionsOf(each)
  const whole = play([each.text], options)
  expectRight(whole, each)
  for (const chunks of chunkings(each.text)) {
    expect(outcomeOf(play(chunks, options)), `${chunks}`).toEqual(outcomeOf(whole))
  }
})
