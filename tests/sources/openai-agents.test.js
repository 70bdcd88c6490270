import { Agent, OpenAIProvider, Runner, tool } from '@openai/agents'
import { parseTurn } from 'fieldstream'
import { fromOpenAIAgents } from 'fieldstream/sources'
import { describe, expect, test, vi } from 'vitest'
import { chat, responses } from './testing/openai.js'
import {
  ANSWERING,
  abortWhenStalled,
  answered,
  CUT_OFF,
  KEY,
  LOOKING,
  readTurn,
  rejecting,
  schema,
  sse,
  stalling,
  toNdjson,
  tools,
  vendor,
} from './testing/vendor.js'

const weather = tool({
  name: 'weather',
  description: 'The weather',
  parameters: tools.weather,
  execute({ city }) {
    if (city === 'Oslo') throw new Error('No data')
    return { degrees: 18 }
  },
})
const agent = new Agent({ name: 'Guide', model: 'm', tools: [weather], outputType: schema })
const ANSWERED = answered(expect.stringContaining('An error occurred'))

describe.each([
  ['Responses', responses],
  ['Chat Completions', chat],
])('on %s', (_api, eventsOf) => {
  const framesOf = (step) => eventsOf(step).map(sse)

  async function start(replies, options) {
    const { url, closed } = await vendor(replies)
    const modelProvider = new OpenAIProvider({
      apiKey: KEY,
      baseURL: url,
      useResponses: eventsOf === responses,
    })
    const runner = new Runner({ modelProvider, tracingDisabled: true })
    return { run: runner.run(agent, 'Go', { stream: true, ...options }), closed }
  }

  test('gives a whole turn', async () => {
    const { run } = await start([LOOKING, ANSWERING].map(framesOf))
    expect(await readTurn(fromOpenAIAgents(run), { schema })).toEqual(ANSWERED)
  })

  test('gives the same as NDJSON', async () => {
    const { run } = await start([LOOKING, ANSWERING].map(framesOf))
    const events = []
    for await (const event of await run) events.push(event)
    expect(await readTurn(fromOpenAIAgents(new Response(toNdjson(events))), { schema })).toEqual(
      ANSWERED,
    )
    expect((await readTurn(events)).error.message).toContain('fromOpenAIAgents')
  })

  test('shows arguments as they are written', async () => {
    const frames = framesOf(LOOKING)
    const last = frames.findIndex((frame) => frame.includes('y\\":\\"R'))
    const { run } = await start([(response) => response.write(frames.slice(0, last + 1).join(''))])
    const turn = parseTurn(fromOpenAIAgents(run))
    await vi.waitFor(() => expect(turn.parts[2]?.input.value).toEqual({ city: 'R' }), 30_000)
    turn.abort()
  })

  test.each([
    ['truncated', [framesOf(CUT_OFF)], {}],
    ['http', [rejecting(401)], {}],
    ['provider', [framesOf(LOOKING)], { maxTurns: 1 }],
  ])('gives %s', async (code, replies, options) => {
    const { run } = await start(replies, options)
    expect((await readTurn(fromOpenAIAgents(run))).error?.code).toBe(code)
  })

  test('is closed by abort while it waits', async () => {
    const { run, closed } = await start([stalling(framesOf(LOOKING))])
    await abortWhenStalled(fromOpenAIAgents(run))
    await closed[0]
  })

  test('a run that its own signal stops between steps is not complete', async () => {
    const controller = new AbortController()
    const { run } = await start([framesOf(LOOKING), () => controller.abort()], {
      signal: controller.signal,
    })
    expect((await readTurn(fromOpenAIAgents(run))).error?.code).toBe('aborted')
  })
})
