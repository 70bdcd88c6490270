import { useChat } from '@ai-sdk/react'
import { render } from '@testing-library/react'
import { createUIMessageStream, createUIMessageStreamResponse, DefaultChatTransport } from 'ai'
import { StrictMode, useEffect } from 'react'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { StreamingField, StreamingList, useStreamedField, useStreamedObject } from '../index.ts'
import { frame, until } from '../testing/frames.ts'
import { renderCounter } from '../testing/renders.ts'

const trip = z.object({
  city: z.string(),
  days: z.number(),
  pace: z.enum(['slow', 'slower']),
  stops: z.array(z.object({ name: z.string(), offsets: z.array(z.number()) })),
  units: z.string().default('km'),
})
const TRIP =
  '{"days":12,"pace":"slower","city":"Rome","stops":[{"name":"Forum","offsets":[-15]},{"name":"Ostia","offsets":[]}]}'

/** The real `useChat`, in the middle of a call whose `part` is drawn by `Call`. */
async function chatWith(Call) {
  const { promise: over, resolve: end } = deferred()
  let route: { write(event: object): void }
  const stream = createUIMessageStream({
    execute({ writer }) {
      route = writer
      return over
    },
  })
  const transport = new DefaultChatTransport({
    fetch: async () => createUIMessageStreamResponse({ stream }),
  })
  let ask: (message: object) => void
  function Chat() {
    const { messages, sendMessage } = useChat({ transport })
    useEffect(() => {
      ask = sendMessage
    })
    const part = messages.at(-1)?.parts.find(({ type }) => type === 'tool-plan')
    return part ? <Call part={part} /> : null
  }
  const { container } = render(<Chat />, { wrapper: StrictMode })
  await frame(() => ask({ text: 'Plan a trip' }))
  const send = async (type: string, rest: object) => {
    await frame(() => route.write({ type, toolCallId: 'call', ...rest }))
    await frame()
  }
  await send('tool-input-start', { toolName: 'plan' })
  return { container, send, end }
}

function deferred() {
  let resolve: () => void
  const promise = new Promise<void>((given) => {
    resolve = given
  })
  return { promise, resolve }
}

const useTrip = (part, options = {}) =>
  useStreamedObject({
    schema: trip,
    value: part.input,
    done: part.state !== 'input-streaming',
    ...options,
  })

test('no field is complete with a half-written value, and the call stays one stream', async () => {
  const seen = { city: new Set(), days: new Set(), pace: new Set(), hostDays: new Set() }
  const streams = new Set()
  const onFinish = vi.fn()
  function Call({ part }) {
    const { stream, status } = useTrip(part, { onFinish })
    const city = useStreamedField(stream, 'city')
    seen.city.add(`${city.status === 'complete'} ${city.value}`)
    seen.days.add(useStreamedField(stream, 'days').value)
    seen.pace.add(useStreamedField(stream, 'pace').value)
    seen.hostDays.add(part.input?.days)
    useEffect(() => void (status !== 'idle' && streams.add(stream)))
    return status
  }
  const { container, send, end } = await chatWith(Call)
  for (const inputTextDelta of TRIP) await send('tool-input-delta', { inputTextDelta })
  expect(container.textContent).toBe('streaming')
  // As the server does: in the schema's order, with its defaults.
  const input = trip.parse(JSON.parse(TRIP))
  await send('tool-input-available', { toolName: 'plan', input })
  await send('tool-output-available', { output: 'Booked' })
  await frame(end)

  await until(() => expect(container.textContent).toBe('complete'))
  expect([...seen.hostDays]).toEqual([undefined, 1, 12])
  expect([...seen.days]).toEqual([undefined, 12])
  expect([...seen.pace]).toEqual([undefined, 'slower'])
  expect([...seen.city].filter((each) => each.startsWith('true'))).toEqual(['true Rome'])
  expect(seen.city).toContain('false Ro')
  expect(streams.size).toBe(1)
  expect(onFinish.mock.calls).toEqual([[input]])
})

test('a token renders its own leaf, and no finished row', async () => {
  const { count, take } = renderCounter()
  const drawName = (name) => {
    count(name.slice(0, 1))
    return name
  }
  const drawStop = (stop) => (
    <StreamingField from={stop} path="name">
      {drawName}
    </StreamingField>
  )
  const Call = ({ part }) => (
    <StreamingList from={useTrip(part).stream} path="stops">
      {drawStop}
    </StreamingList>
  )
  const { container, send, end } = await chatWith(Call)
  await send('tool-input-delta', { inputTextDelta: TRIP.slice(0, TRIP.indexOf('stia')) })
  take()
  for (const inputTextDelta of 'sti') await send('tool-input-delta', { inputTextDelta })
  expect(container.textContent).toBe('ForumOsti')
  // StrictMode renders twice.
  expect(take()).toEqual({ O: 6 })
  await frame(end)
})

test('a call that ends in an input error keeps what arrived, and fails', async () => {
  function Call({ part }) {
    const { object, error } = useTrip(part)
    return `${object?.city} ${error?.code}`
  }
  const { container, send, end } = await chatWith(Call)
  await send('tool-input-delta', { inputTextDelta: '{"city":"Ro' })
  await send('tool-input-error', { toolName: 'plan', input: '{"city":"Ro', errorText: 'Cut off' })
  expect(container.textContent).toBe('Ro truncated')
  await frame(end)
})
