import { parseTurn } from 'fieldstream'
import { expect, test } from 'vitest'
import { fromOpenAIAgents } from './openai-agents.ts'

const raw = (data) => ({ type: 'raw_model_stream_event', data })

test.each([
  ['completed', 'complete'],
  ['failed', 'invalid'],
])("a vendor's own tool that has %s has an output that is %s", async (status, outputStatus) => {
  const item = { type: 'file_search_call', id: 's', status, results: [] }
  const turn = parseTurn(
    fromOpenAIAgents([
      raw({ type: 'response_started' }),
      raw({ type: 'model', event: { type: 'response.output_item.done', output_index: 0, item } }),
      raw({ type: 'response_done', response: { output: [] } }),
    ]),
  )
  expect(await turn.done()).toMatchObject([
    { name: 'file_search', output: { status: outputStatus } },
  ])
})
