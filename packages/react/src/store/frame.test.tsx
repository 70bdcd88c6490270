import { act, render } from '@testing-library/react'
import { createStream } from 'fieldstream'
import {
  Profiler,
  startTransition,
  useEffect,
  useLayoutEffect,
  useState,
  useSyncExternalStore,
} from 'react'
import { createRoot } from 'react-dom/client'
import { expect, onTestFinished, test, vi } from 'vitest'
import { StreamingField, useStreamedField, useStreamedObject } from '../index.ts'
import { frame, paint, tick } from '../testing/frames.ts'

/** Renders with React's own scheduler, since `act` would batch what these tests mean to count. */
async function renderUnbatched(element) {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
  const container = document.createElement('div')
  const root = createRoot(container)
  const commits = []
  onTestFinished(() => root.unmount())
  root.render(
    <Profiler id="all" onRender={() => commits.push(container.textContent)}>
      {element}
    </Profiler>,
  )
  while (!commits.length) await tick()
  await tick()
  return { container, commits }
}

test('several streams and fields share one commit a frame', async () => {
  const streams = [createStream(), createStream()]
  const { commits } = await renderUnbatched(
    <>
      <StreamingField from={streams[0]} path="a" />
      <StreamingField from={streams[0]} path="b" />
      <StreamingField from={streams[1]} path="b" smooth />
    </>,
  )
  for (const text of ['{"a":"1', '2","b":"', 'x'.repeat(20)]) {
    for (const stream of streams) stream.write(text)
    await tick()
  }
  expect(commits).toEqual([''])
  paint()
  await tick()
  await tick()
  expect(commits).toEqual(['', `12${'x'.repeat(21)}`])
})

test('a burst of 20,000 chunks commits once a frame, even when `object` is read', async () => {
  let frames = 0
  async function* source() {
    yield '{"text":"'
    for (let chunk = 1; chunk <= 20_000; chunk++) {
      yield 'x'
      if (chunk % 2000) continue
      frames++
      paint()
    }
    yield '"}'
  }
  const onFinish = vi.fn()
  function Answer() {
    const { object, submit, status } = useStreamedObject({ source, onFinish })
    useEffect(() => void submit(), [submit])
    return `${status} ${object?.text?.length}`
  }
  const { commits } = await renderUnbatched(<Answer />)
  while (!onFinish.mock.calls.length) await tick()
  paint()
  await tick()
  expect(commits.at(-1)).toBe('complete 20000')
  // Mounting, submitting, each frame, and the last one.
  expect(commits.length).toBeLessThanOrEqual(2 + frames + 1)
})

test('a burst of text from an outside store never nests updates too deeply', async () => {
  let text = '"'
  let notify = () => {}
  const subscribe = (listener) => {
    notify = listener
    return () => {}
  }
  function Answer() {
    const { object } = useStreamedObject({
      text: useSyncExternalStore(subscribe, () => `[${text}`),
    })
    return object[0]?.length
  }
  const { container } = await renderUnbatched(<Answer />)
  for (let chunk = 0; chunk < 2000; chunk++) {
    text += 'x'
    notify()
    await null
  }
  await tick()
  expect(container.textContent).toBe('2000')
})

test.each([
  ['a hidden tab, where no frame comes', () => 1, 100],
  ['a host with no animation frames', undefined, 16],
])('the last value arrives in %s', (_, requestAnimationFrame, wait) => {
  vi.stubGlobal('requestAnimationFrame', requestAnimationFrame)
  const stream = createStream()
  const { container } = render(<StreamingField from={stream} path="a" />)
  stream.write('{"a":"last"}')
  act(() => vi.advanceTimersByTime(wait))
  expect(container.textContent).toBe('last')
})

test('unmounting leaves no timer behind', () => {
  const stream = createStream()
  const { unmount } = render(<StreamingField from={stream} />)
  stream.write('[1,')
  expect(vi.getTimerCount()).toBe(1)
  unmount()
  expect(vi.getTimerCount()).toBe(0)
})

test('a component that renders between frames agrees with the others', async () => {
  const stream = createStream()
  const Reader = () => `${useStreamedField(stream, 'a').value} `
  const first = <Reader />
  stream.write('{"a":"1')
  const view = (more) => (
    <>
      {first}
      <Reader />
      {more && <Reader />}
    </>
  )
  const { container, rerender } = render(view(false))
  stream.write('2')
  rerender(view(true))
  expect(container.textContent).toBe('1 1 1 ')
  await frame()
  expect(container.textContent).toBe('12 12 12 ')
})

test.each([0, 1])('a transition does not tear, with %i readers mounted before', async (before) => {
  const stream = createStream()
  stream.write('{"a":"x')
  const seen = []
  let show: (count: number) => void
  function SlowReader() {
    const { value } = useStreamedField(stream, 'a')
    // Long enough that React yields after each reader, and a token slips in.
    for (const end = performance.now() + 6; performance.now() < end; );
    if (stream.text.length < 30) queueMicrotask(() => stream.write('x'))
    return <p>{value}</p>
  }
  function Page() {
    const [count, setCount] = useState(before)
    show = setCount
    useLayoutEffect(() => void seen.push(count))
    return [...Array(count).keys()].map((key) => <SlowReader key={key} />)
  }
  const readings = []
  const record = () => readings.push([...container.children].map((p) => p.textContent))
  let container = document.createElement('div')
  const view = await renderUnbatched(
    <Profiler id="page" onRender={record}>
      <Page />
    </Profiler>,
  )
  container = view.container
  startTransition(() => show(5))
  while (!seen.includes(5)) await tick()
  paint()
  await tick()
  expect(readings.at(-1)).toHaveLength(5)
  expect(readings.at(-1)[0].length).toBeGreaterThan(3)
  expect(readings.filter((values) => new Set(values).size > 1)).toEqual([])
})

test.each([
  ['fake timers are put away', () => vi.useRealTimers()],
  ['timers are cleared', () => vi.clearAllTimers()],
])('streams go on after %s with a frame due', async (_, loseTimer) => {
  vi.stubGlobal('requestAnimationFrame', undefined)
  vi.useRealTimers()
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] })
  const stream = createStream()
  const { container } = render(<StreamingField from={stream} path="a" />)
  stream.write('{"a":"1')
  loseTimer()
  const wait = (ms) =>
    vi.isFakeTimers() ? vi.advanceTimersByTime(ms) : new Promise((end) => setTimeout(end, ms))
  if (vi.isFakeTimers()) wait(200)
  stream.write('2')
  await act(async () => wait(20))
  expect(container.textContent).toBe('12')
})
