import { ChatAnthropic } from '@langchain/anthropic'
import { tool } from '@langchain/core/tools'
import { createReactAgent } from '@langchain/langgraph/prebuilt'
import { ChatOpenAI } from '@langchain/openai'
import { fromLangChain } from 'fieldstream/sources'
import { describe, expect, test } from 'vitest'
import { chat, responses } from './testing/openai.js'
import {
  ANSWERING,
  abortWhenStalled,
  answered,
  CUT_OFF,
  KEY,
  LOOKED,
  LOOKING,
  models,
  readTurn,
  rejecting,
  schema,
  sse,
  stalling,
  tools,
  toSse,
  vendor,
} from './testing/vendor.js'

const weather = tool(
  ({ city }) => {
    if (city === 'Oslo') throw new Error('No data')
    return { degrees: 18 }
  },
  { name: 'weather', schema: tools.weather },
)
const input = { messages: [{ role: 'user', content: 'Go' }] }
const options = { model: 'm', apiKey: KEY, maxRetries: 0, streaming: true }
const SSE = { encoding: 'text/event-stream' }

const GRAPH_STREAMS = {
  messages: (graph) => graph.stream(input, { streamMode: 'messages' }),
  updates: (graph) => graph.stream(input, { streamMode: 'updates' }),
  values: (graph) => graph.stream(input, { streamMode: 'values' }),
  'every mode': (graph) =>
    graph.stream(input, {
      streamMode: ['values', 'updates', 'messages', 'tools', 'debug'],
      subgraphs: true,
    }),
  SSE: async (graph) =>
    new Response(await graph.stream(input, { streamMode: ['messages', 'updates'], ...SSE })),
  'events v2': (graph) => graph.streamEvents(input, { version: 'v2' }),
  'events v2 as SSE': async (graph) => {
    const events = []
    for await (const event of graph.streamEvents(input, { version: 'v2' })) events.push(event)
    return new Response(toSse(events))
  },
  'events v3': (graph) => graph.streamEvents(input, { version: 'v3' }),
}

describe.each([
  [
    'Chat Completions',
    chat,
    (baseURL) => new ChatOpenAI({ ...options, streaming: undefined, configuration: { baseURL } }),
  ],
  [
    'Responses',
    responses,
    (baseURL) => new ChatOpenAI({ ...options, useResponsesApi: true, configuration: { baseURL } }),
  ],
  [
    'Anthropic',
    models.anthropic,
    (anthropicApiUrl) => new ChatAnthropic({ ...options, anthropicApiUrl }),
  ],
])('on %s', (_api, eventsOf, modelAt) => {
  const framesOf = (step) => eventsOf(step).map(sse)

  // These modes stream from the vendor only with `streaming`, for which Chat downloads a vocabulary.
  const graphStreams = Object.entries(GRAPH_STREAMS).filter(
    ([name]) => eventsOf !== chat || (name !== 'updates' && name !== 'values'),
  )

  async function start(replies) {
    const { url, closed } = await vendor(replies)
    const model = modelAt(url).bindTools([weather])
    return {
      model,
      graph: createReactAgent({ llm: modelAt(url), tools: [weather] }),
      closed,
      bare: modelAt(url),
    }
  }

  test.each([
    ['stream()', ({ model }) => model.stream('Go')],
    ['streamEvents()', ({ bare }) => bare.streamEvents('Go')],
    ['streamEvents() v2', ({ model }) => model.streamEvents('Go', { version: 'v2' })],
  ])("a model's %s gives a step, and its ending", async (_name, streamOf) => {
    const started = await start([LOOKING, CUT_OFF].map(framesOf))
    expect(await readTurn(fromLangChain(streamOf(started)))).toEqual(LOOKED)
    expect((await readTurn(fromLangChain(streamOf(started)))).error?.code).toBe('truncated')
  })

  test.each(graphStreams)('a graph gives a whole turn: %s', async (_name, streamOf) => {
    const { graph } = await start([LOOKING, ANSWERING].map(framesOf))
    const turn = await readTurn(fromLangChain(streamOf(graph)), { schema })
    expect(turn).toEqual(answered(expect.stringContaining('No data')))
  })

  // In a graph, LangChain drops the finish reason of Chat Completions from all but version 3.
  test.each(eventsOf === chat ? ['events v3'] : ['SSE', 'events v2', 'events v3'])(
    'a graph gives truncated: %s',
    async (name) => {
      const { graph } = await start([framesOf(CUT_OFF)])
      expect((await readTurn(fromLangChain(GRAPH_STREAMS[name](graph)))).error?.code).toBe(
        'truncated',
      )
    },
  )

  test('gives http for a rejected request', async () => {
    const { graph } = await start([rejecting(401)])
    const { error } = await readTurn(fromLangChain(GRAPH_STREAMS.messages(graph)))
    expect(error).toMatchObject({ code: 'http', status: 401 })
  })

  test.each(['messages', 'events v2'])(
    'a graph is closed by abort while it waits: %s',
    async (name) => {
      const { graph, closed } = await start([stalling(framesOf(LOOKING))])
      await abortWhenStalled(fromLangChain(GRAPH_STREAMS[name](graph)))
      await closed[0]
    },
  )

  test('a run of version 3 is aborted', async () => {
    const { graph } = await start([stalling(framesOf(LOOKING))])
    const run = await GRAPH_STREAMS['events v3'](graph)
    await abortWhenStalled(fromLangChain(run))
    expect(run.signal.aborted).toBe(true)
  })

  test('a model is closed by abort while it waits, through the signal', async () => {
    const { model, closed } = await start([stalling(framesOf(LOOKING))])
    await abortWhenStalled(fromLangChain((signal) => model.stream('Go', { signal })))
    await closed[0]
  })

  test('bare events name the adapter', async () => {
    const { model, graph } = await start([ANSWERING, ANSWERING].map(framesOf))
    expect((await readTurn(model.stream('Go'))).error?.message).toContain('fromLangChain')
    expect((await readTurn(GRAPH_STREAMS.messages(graph))).error?.message).toContain(
      'fromLangChain',
    )
  })
})
