import { render, screen } from '@testing-library/react'
import axe from 'axe-core'
import { parseTurn } from 'fieldstream'
import { createRef, useState } from 'react'
import { renderToString } from 'react-dom/server'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { StreamingTurn, useStreamedField, useStreamedTurn, WordingProvider } from '../index.ts'
import { events, fakeAgent } from '../testing/agent.ts'
import { frame } from '../testing/frames.ts'
import { renderCounter } from '../testing/renders.ts'

const { say, more, call, argue, called, output } = events
const tools = { weather: z.object({ city: z.string() }) }
const schema = z.object({ warmest: z.string() })

async function started(props = {}, options = {}) {
  const { source, send, end } = fakeAgent()
  const turn = parseTurn(source(), { tools, ...options })
  const { container } = render(<StreamingTurn from={turn} {...props} />)
  await send({ type: 'start' })
  return { turn, root: container.firstElementChild, send, end }
}

/** A turn with every kind of part. */
async function everyKind(props = {}) {
  const view = await started(props, { schema })
  await view.send(
    { type: 'start-step' },
    ...say('r', 'Hm.', 'reasoning'),
    ...say('t', 'Checking <b>.'),
    ...call('c', 'weather', '{"city":"Rome"}'),
    called('c', 'weather', { city: 'Rome' }),
    output('c', { degrees: 21 }),
    { type: 'data-photo', data: { url: 'http://127.0.0.1/a.png' } },
    { type: 'finish-step' },
    { type: 'start-step' },
    ...say('a', '{"warmest":"Rome"}'),
  )
  await view.end()
  return view
}

const stateOf = (element) => ['data-status', 'aria-busy'].map((name) => element.getAttribute(name))

describe('by default', () => {
  test('every kind of part is drawn, as text alone', async () => {
    const { root } = await everyKind()
    expect([...root.children].map((part) => [part.dataset.part, part.textContent])).toEqual([
      ['reasoning', 'ReasoningHm.'],
      ['text', 'Checking <b>.'],
      ['tool', 'weatherInputCityRomeResultdegrees21'],
      ['data', 'photourlhttp://127.0.0.1/a.png'],
      ['answer', 'WarmestRome'],
    ])
    expect(root.querySelector('b, a, img, [style], [class], [aria-busy]')).toBeNull()
  })

  test('axe finds no fault', async () => {
    const { root } = await everyKind()
    vi.useRealTimers()
    const { violations } = await axe.run(root, { rules: { 'color-contrast': { enabled: false } } })
    expect(violations.map(({ id }) => id)).toEqual([])
  })

  test('the words can be replaced', async () => {
    const { turn } = await everyKind()
    const wording = { reasoning: 'Gedanken', toolInput: 'Eingabe', toolOutput: 'Ergebnis' }
    const { container } = render(
      <WordingProvider wording={wording}>
        <StreamingTurn from={turn} />
      </WordingProvider>,
    )
    expect(container.textContent).toMatch(/Gedanken.*Eingabe.*Ergebnis/)
    expect(container.textContent).not.toMatch(/Reasoning|Input|Result/)
  })

  test('a call is busy until its result, and shows a failure', async () => {
    const { root, send } = await started()
    await send(...call('c', 'weather', '{"city":"Rome"}'), called('c', 'weather', { city: 'Rome' }))
    expect(stateOf(root.firstChild)).toEqual(['streaming', 'true'])
    expect(root.textContent).toBe('weatherInputCityRome')
    await send({ type: 'tool-output-error', toolCallId: 'c', errorText: 'No station' })
    expect(stateOf(root.firstChild)).toEqual(['invalid', null])
    expect(root.textContent).toBe('weatherInputCityRomeFailedNo station')
  })

  test('a call that gets no result is complete when the turn is', async () => {
    const { root, send, end } = await started()
    await send(...call('c', 'weather', '{"city":"Rome"}'))
    await end()
    expect(stateOf(root.firstChild)).toEqual(['complete', null])
    expect(root.textContent).toBe('weatherInputCityRome')
  })
})

test('each kind of part can be drawn by a component, and a call by its name', async () => {
  const named =
    (name) =>
    ({ part }) =>
      `${name}:${part.type} `
  const props = Object.fromEntries(
    ['text', 'reasoning', 'answer', 'data'].map((name) => [name, named(name)]),
  )
  const { root } = await everyKind({ ...props, tools: { weather: named('weather') } })
  expect(root.textContent).toBe(
    'reasoning:reasoning text:text weather:tool data:data answer:answer ',
  )
})

test('a call that `tools` does not name goes to `tool`, whatever the model calls it', async () => {
  const { root, send } = await started({ tools: {}, tool: ({ part }) => `${part.name} ` })
  await send(...['search', 'constructor', '__proto__'].flatMap((name) => call(name, name, '{}')))
  expect(root.textContent).toBe('search constructor __proto__ ')
})

test('shows its status, its placeholder and its fallback, and passes on props and ref', async () => {
  const ref = createRef<HTMLElement>()
  const fallback = (error) => ` (${error.code})`
  const { turn, root, send } = await started({
    as: 'article',
    id: 'it',
    ref,
    placeholder: '…',
    fallback,
  })
  expect([ref.current, root.tagName, root.id]).toEqual([root, 'ARTICLE', 'it'])
  expect([root.textContent, ...stateOf(root)]).toEqual(['…', 'pending', 'true'])
  await send(...say('a', 'Hel'))
  expect([root.textContent, ...stateOf(root)]).toEqual(['Hel', 'streaming', 'true'])
  await frame(turn.abort)
  expect([root.textContent, ...stateOf(root)]).toEqual(['Hel (aborted)', 'interrupted', null])
})

test('a token renders one leaf, a new part no earlier one, and an earlier turn never', async () => {
  const { source, send, end } = fakeAgent()
  const { count, take } = renderCounter()
  function Leaf({ from, path, name }) {
    count(`${name} leaf`)
    return useStreamedField(from, path).value
  }
  function Text({ part }) {
    count('text')
    return <Leaf from={part.text} name="text" />
  }
  function Weather({ part }) {
    count(part.id)
    return <Leaf from={part.input} path="city" name={part.id} />
  }
  function Chat() {
    count('chat')
    const { submit } = useStreamedTurn({ source, tools })
    const [turns, setTurns] = useState([])
    return (
      <>
        <button type="button" onClick={() => setTurns([...turns, submit()])} />
        {Object.entries(turns).map(([key, turn]) => (
          <StreamingTurn key={key} from={turn} text={Text} tools={{ weather: Weather }} />
        ))}
      </>
    )
  }
  const { container } = render(<Chat />)
  const ask = () => frame(() => screen.getByRole('button').click())
  await ask()
  await send({ type: 'start' }, ...say('a', 'Old.'), ...call('old', 'weather', '{"city":"Bern"}'))
  await end()
  take()

  await ask()
  expect(take()).toEqual({ chat: 1 })
  await send({ type: 'start' }, ...say('a', 'N'))
  expect(take()).toEqual({ chat: 1, text: 1, 'text leaf': 1 })
  await send(more('a', 'ew.'))
  expect(take()).toEqual({ 'text leaf': 1 })
  await send({ type: 'text-end', id: 'a' })
  take()
  await send(...call('one', 'weather', '{"city":"R'))
  expect(take()).toEqual({ one: 1, 'one leaf': 1 })
  await send(...call('two', 'weather', '{"city":"O'))
  expect(take()).toEqual({ two: 1, 'two leaf': 1 })
  await send(argue('one', 'ome'))
  expect(take()).toEqual({ 'one leaf': 1 })
  expect(container.textContent).toBe('Old.BernNew.RomeO')
})

test('a restored turn renders whole on the server, and hydrates cleanly', async () => {
  const { turn, root } = await everyKind()
  const saved = JSON.stringify(turn)
  const page = () => <StreamingTurn from={parseTurn(JSON.parse(saved), { tools, schema })} />
  const container = document.createElement('div')
  container.innerHTML = renderToString(page())
  const served = container.firstChild
  expect([served.textContent, ...stateOf(served)]).toEqual([root.textContent, 'complete', null])
  render(page(), { container, hydrate: true })
  await frame()
  expect(container.firstChild).toBe(served)
})

test.each([
  [parseTurn('').toJSON(), /parseTurn\(record\).*toReadable.*`initial`/],
  [undefined, /must be a turn/],
  [[], /must be a turn/],
])('names the mistake when `from` is %j', (from, message) => {
  expect(() => renderToString(<StreamingTurn from={from} />)).toThrow(message)
})
