import { render, renderHook } from '@testing-library/react'
import { simulateReadableStream, stepCountIs, streamText, tool } from 'ai'
import { MockLanguageModelV3 } from 'ai/test'
import { createTurn, parseTurn, toReadable } from 'fieldstream'
import { StrictMode } from 'react'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { StreamingField, StreamingTurn, useStreamedTurn } from '../index.ts'
import { events, fakeAgent } from '../testing/agent.ts'
import { frame, until } from '../testing/frames.ts'
import { renderCounter } from '../testing/renders.ts'

const { say, more } = events
const tools = { weather: z.object({ city: z.string() }) }
const schema = z.object({ warmest: z.string() })

async function submitted(options = {}) {
  const agent = fakeAgent()
  const callbacks = { onFinish: vi.fn(), onError: vi.fn() }
  const view = renderHook(
    () => useStreamedTurn({ source: agent.source, ...callbacks, ...options }),
    { wrapper: StrictMode },
  )
  await frame(view.result.current.submit)
  await agent.send({ type: 'start' })
  return { ...view, ...agent, ...callbacks }
}

test('is idle with an empty turn, whose answer can be drawn and is not busy', () => {
  function Idle() {
    const { turn, parts, status, isLoading } = useStreamedTurn({ api: '/unused', schema })
    return (
      <>
        <StreamingTurn from={turn} placeholder="Waiting" />
        <StreamingField from={turn.answer} path="warmest" />
        {`${status} ${isLoading} ${parts.length}`}
      </>
    )
  }
  const { container } = render(<Idle />)
  expect(container.textContent).toBe('idle false 0')
  expect(container.querySelector('[aria-busy]')).toBeNull()
})

test('goes from pending to complete, reports its parts once, and clears', async () => {
  const { result, send, end, onFinish, onError } = await submitted()
  expect(result.current).toMatchObject({ status: 'pending', isLoading: true, parts: [] })
  await send(...say('a', 'Hello'))
  expect(result.current).toMatchObject({ status: 'streaming', parts: [{ type: 'text' }] })
  await end()
  expect(result.current).toMatchObject({ status: 'complete', isLoading: false })
  expect(onFinish).toHaveBeenCalledTimes(1)
  expect(onFinish.mock.calls[0][0]).toBe(result.current.parts)
  expect(onError).not.toHaveBeenCalled()
  await frame(result.current.clear)
  expect(result.current).toMatchObject({ status: 'idle', parts: [] })
})

test('a failure keeps every part, and is reported once', async () => {
  const { result, send, end, onFinish, onError } = await submitted()
  await send(...say('a', 'Hel'), { type: 'error', errorText: 'Overloaded' })
  await end()
  expect(result.current).toMatchObject({ status: 'interrupted', error: { code: 'provider' } })
  expect(result.current.parts[0].text.value).toBe('Hel')
  expect(onError.mock.calls).toEqual([[result.current.error]])
  expect(onFinish).not.toHaveBeenCalled()
})

test.each([
  ['stop', (view) => view.result.current.stop()],
  ['a new submit', (view) => view.result.current.submit()],
  ['unmounting', (view) => view.unmount()],
])('%s keeps what arrived, and is no error', async (_, end) => {
  const view = await submitted()
  await view.send(...say('a', 'Hel'))
  const { turn } = view.result.current
  await frame(() => end(view))
  expect([turn.error.code, turn.parts[0].text.value]).toEqual(['aborted', 'Hel'])
  expect(view.result.current.error).toBeUndefined()
  expect(view.onError).not.toHaveBeenCalled()
})

test.each([
  [false, {}],
  [true, { owner: 1 }],
])(
  'an owner that reads `parts` (%s) renders for a new part only if so, and never for a token',
  async (reads, renders) => {
    const { source, send } = fakeAgent()
    const { count, take } = renderCounter()
    const { result } = renderHook(() => {
      count('owner')
      const hook = useStreamedTurn({ source })
      return { submit: hook.submit, parts: reads && hook.parts }
    })
    await frame(result.current.submit)
    await send({ type: 'start' }, ...say('a', 'H'))
    take()
    await send(more('a', 'i'))
    expect(take()).toEqual({})
    await send(...say('b', 'Hm', 'reasoning'))
    expect(take()).toEqual(renders)
  },
)

test("`coerce` reaches a call's input", async () => {
  const { result, send, end } = await submitted({ tools, coerce: true })
  await send(
    { type: 'tool-input-start', toolCallId: 'c', toolName: 'weather' },
    events.argue('c', '{"City":90210}'),
  )
  await end()
  expect(await result.current.parts[0].input.done()).toEqual({ city: '90210' })
})

test('reads `initial`, on a second mount too', async () => {
  const server = createTurn()
  const initial = toReadable(server)
  await server.read('Hello')
  server.end()
  const Page = () => <StreamingTurn from={useStreamedTurn({ initial }).turn} />
  for (let visit = 0; visit < 2; visit++) {
    const { container, unmount } = render(<Page />, { wrapper: StrictMode })
    await until(() =>
      expect(
        container.querySelector('[data-fieldstream=turn][data-status=complete]')?.textContent,
      ).toBe('Hello'),
    )
    await frame(unmount)
  }
})

const usage = { inputTokens: { total: 3 }, outputTokens: { total: 5 } }
const step = (reason: string, ...chunks: object[]) => ({
  stream: simulateReadableStream({
    chunks: [...chunks, { type: 'finish', finishReason: { unified: reason }, usage }],
    initialDelayInMs: null,
    chunkDelayInMs: null,
  }),
})
const whole = (type: string, delta: string) => [
  ...say(type, delta, type),
  { type: `${type}-end`, id: type },
]
const callFor = (city: string) => ({
  type: 'tool-call',
  toolCallId: city,
  toolName: 'weather',
  input: JSON.stringify({ city }),
})

/** A real AI SDK agent of two steps, behind its usual route. */
async function route() {
  const steps = [
    step(
      'tool-calls',
      ...whole('reasoning', 'Two cities.'),
      ...whole('text', 'Checking.'),
      callFor('Rome'),
      callFor('Oslo'),
    ),
    step('stop', ...whole('text', '{"warmest":"Rome"}')),
  ]
  return streamText({
    model: new MockLanguageModelV3({ doStream: async () => steps.shift() }),
    prompt: 'Which is warmer?',
    tools: {
      weather: tool({
        inputSchema: tools.weather,
        execute: ({ city }) => (city === 'Rome' ? 21 : 4),
      }),
    },
    stopWhen: stepCountIs(2),
  }).toUIMessageStreamResponse()
}

test('reads an AI SDK route as it is, and its saved record draws the same', async () => {
  const Weather = ({ part }) => (
    <p>
      <StreamingField from={part.input} path="city" />=<StreamingField from={part.output} />
    </p>
  )
  const Turn = ({ turn }) => <StreamingTurn from={turn} tools={{ weather: Weather }} />
  let hook: ReturnType<typeof useStreamedTurn>
  function Chat() {
    hook = useStreamedTurn({ api: '/api/chat', fetch: route, tools, schema })
    return <Turn turn={hook.turn} />
  }
  const { container } = render(<Chat />)
  await frame(() => hook.submit({}))
  await until(() => expect(hook.status).toBe('complete'))
  expect([...container.firstChild.children].map((part) => part.textContent)).toEqual([
    'ReasoningTwo cities.',
    'Checking.',
    'Rome=21',
    'Oslo=4',
    'WarmestRome',
  ])
  const restored = parseTurn(JSON.parse(JSON.stringify(hook.turn)), { tools, schema })
  expect(
    render(<Turn turn={restored} />).container.firstChild.isEqualNode(container.firstChild),
  ).toBe(true)
})
