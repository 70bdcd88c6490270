import { act, render, renderHook } from '@testing-library/react'
import { createStream } from 'fieldstream'
import * as React from 'react'
import { renderToString } from 'react-dom/server'
import { expect, test, vi } from 'vitest'
import { StreamingField, useStreamedObject } from '../index.ts'
import { frame } from '../testing/frames.ts'
import { recipe } from '../testing/model.ts'

const SOUP = '{"title":"Soup","steps":[]}'

const setUp = (initialProps, options = {}) =>
  renderHook((props) => useStreamedObject({ schema: recipe, ...options, ...props }), {
    initialProps,
    wrapper: React.StrictMode,
  })

test('parses only the new suffix', () => {
  const { result, rerender } = setUp({ text: '{"title":"S' })
  const { stream } = result.current
  const write = vi.spyOn(stream, 'write')
  for (const text of ['{"title":"So', '{"title":"So', '{"title":"Soup']) rerender({ text })
  expect(write.mock.calls).toEqual([['o'], ['up']])
  expect(result.current.stream).toBe(stream)
  expect(result.current).toMatchObject({ object: { title: 'Soup' }, isLoading: true })
})

test('finishes once, when `done` says so', async () => {
  const onFinish = vi.fn()
  const { result, rerender } = setUp({ text: SOUP }, { onFinish })
  expect(result.current.status).toBe('streaming')
  rerender({ text: SOUP, done: true })
  expect(result.current).toMatchObject({ status: 'complete', result: { serves: 2 } })
  rerender({ text: SOUP, done: true })
  await frame()
  expect(onFinish).toHaveBeenCalledTimes(1)
})

test('text that is done but cut off is an error', async () => {
  const onError = vi.fn()
  const { result } = setUp({ text: '{"title":"So', done: true }, { onError })
  expect(result.current).toMatchObject({ error: { code: 'truncated' }, object: { title: 'So' } })
  await frame()
  expect(onError).toHaveBeenCalledTimes(1)
})

test.each([
  ['other text', { text: '{"title":"Soup' }, { text: '{"title":"Pie' }, 'Pie'],
  ['shorter text', { text: '{"title":"Soup' }, { text: '{"title":"S' }, 'S'],
  ['more text after the end', { text: '{"title":"S', done: true }, { text: '{"title":"So' }, 'So'],
])('%s starts afresh, and the old stream settles', (_, before, after, title) => {
  const { result, rerender } = setUp(before)
  const { stream } = result.current
  rerender(after)
  expect(result.current).toMatchObject({ status: 'streaming', error: undefined, object: { title } })
  expect(stream.status).toBe('interrupted')
})

test('is idle while there is no text', () => {
  const { result, rerender } = setUp({ text: undefined })
  expect(result.current.status).toBe('idle')
  rerender({ text: '' })
  expect(result.current.status).toBe('pending')
  rerender({ text: undefined })
  expect(result.current.status).toBe('idle')
})

test('stop keeps what arrived and ignores what follows', () => {
  const { result, rerender } = setUp({ text: '{"title":"So' })
  act(() => result.current.stop())
  rerender({ text: SOUP, done: true })
  expect(result.current).toMatchObject({ status: 'interrupted', object: { title: 'So' } })
})

test.each([
  ['unmounting', (view) => view.unmount()],
  ['text that becomes undefined', (view) => view.rerender({ text: undefined })],
])('%s settles the stream, and is no error', async (_, end) => {
  const onError = vi.fn()
  const view = setUp({ text: '{"title":"So' }, { onError })
  const { stream } = view.result.current
  await frame()
  expect(stream.status).toBe('streaming')
  await frame(() => end(view))
  expect(stream.status).toBe('interrupted')
  await expect(stream.field('title').done()).rejects.toMatchObject({ code: 'aborted' })
  expect(onError).not.toHaveBeenCalled()
})

test('clear is idle until other text comes', () => {
  const { result, rerender } = setUp({ text: '{"title":"So' })
  act(() => result.current.clear())
  rerender({ text: SOUP, done: true })
  expect(result.current).toMatchObject({ status: 'idle', isLoading: false, object: undefined })
  rerender({ text: '{"title":"Pie' })
  expect(result.current).toMatchObject({ status: 'streaming', object: { title: 'Pie' } })
})

test("fields follow at the frame, and another stream's are not hurried", async () => {
  const other = createStream()
  const drawn = vi.fn((value) => value)
  function Page({ text }) {
    const { stream } = useStreamedObject({ text })
    return [stream, other].map((from, key) => (
      <StreamingField key={key} from={from} path="a">
        {drawn}
      </StreamingField>
    ))
  }
  const { rerender } = render(<Page text='{"a":"' />)
  other.write('{"a":"')
  await frame()
  drawn.mockClear()
  for (const text of ['1', '12', '123']) {
    other.write('x')
    rerender(<Page text={`{"a":"${text}`} />)
  }
  expect(drawn).not.toHaveBeenCalled()
  await frame()
  expect(drawn.mock.calls.map(([value]) => value)).toEqual(['123', 'xxx'])
})

test('a component that reads `object` renders once for each text, with its value', async () => {
  const seen = []
  const { rerender } = renderHook((text) => seen.push(useStreamedObject({ text }).object.a), {
    initialProps: '{"a":"1',
  })
  for (const text of ['{"a":"12', '{"a":"123']) await frame(() => rerender(text))
  expect(seen).toEqual(['1', '12', '123'])
})

function Saved({ text, done = false, onRender = () => {} }) {
  const { stream, status, result, object } = useStreamedObject({ schema: recipe, text, done })
  onRender()
  return (
    <p>
      <StreamingField from={stream} path="title" smooth />
      {` ${status} ${result?.serves} ${object?.title}`}
    </p>
  )
}

test('finished text is complete on the first render', async () => {
  const onRender = vi.fn()
  const { container } = render(<Saved text={SOUP} done onRender={onRender} />)
  await frame()
  expect(container.textContent).toBe('Soup complete 2 Soup')
  expect(onRender).toHaveBeenCalledTimes(1)
})

test.each([
  [SOUP, true, 'Soup complete 2 Soup'],
  ['{"title":"So', false, 'So streaming undefined So'],
])('renders %s on the server and hydrates cleanly', async (text, done, expected) => {
  const container = document.createElement('div')
  container.innerHTML = renderToString(<Saved text={text} done={done} />)
  expect(container.textContent).toBe(expected)
  const served = container.firstChild
  render(<Saved text={text} done={done} />, { container, hydrate: true })
  await frame()
  expect(container.firstChild).toBe(served)
  expect(container.textContent).toBe(expected)
})

test('a render that React discards writes nothing', async () => {
  const never = new Promise(() => {})
  let setText: (text: string) => void
  let shown: { text: string }
  function Answer() {
    const [text, set] = React.useState('{"title":"So')
    const { stream } = useStreamedObject({ text })
    setText = set
    shown = stream
    if (text.includes('draft')) throw never
    return <StreamingField from={stream} path="title" />
  }
  const { container } = render(<Answer />, { wrapper: React.Suspense })
  const first = shown
  await frame(() => React.startTransition(() => setText('{"title":"So draft')))
  expect(first.text).toBe('{"title":"So')
  await frame(() => setText('{"title":"Soup'))
  expect(shown).toBe(first)
  expect(container.textContent).toBe('Soup')
})

test.skipIf(!React.Activity)('catches up after being hidden', async () => {
  const view = (mode, text) => (
    <React.Activity mode={mode}>
      <Saved text={text} />
    </React.Activity>
  )
  const { container, rerender } = render(view('visible', '{"title":"So'))
  await frame(() => rerender(view('hidden', '{"title":"Sou')))
  await frame(() => rerender(view('visible', '{"title":"Soup')))
  expect(container.textContent).toContain('streaming undefined Soup')
})
