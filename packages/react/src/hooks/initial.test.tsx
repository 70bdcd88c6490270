import { render, renderHook } from '@testing-library/react'
import { createStream, toReadable, toResponse } from 'fieldstream'
import { StrictMode } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, onTestFinished, test, vi } from 'vitest'
import { StreamingField, useStreamedField, useStreamedObject } from '../index.ts'
import { finish, frame, until, write } from '../testing/frames.ts'
import { fakeModel, recipe } from '../testing/model.ts'

function Recipe(options) {
  const { stream, status, isLoading } = useStreamedObject({ schema: recipe, ...options })
  return (
    <p>
      <StreamingField from={stream} path="title" />
      {` ${status} ${isLoading}`}
    </p>
  )
}

test('is pending on the server, and read once in the browser under StrictMode', async () => {
  const model = createStream()
  const initial = toReadable(model)
  const onFinish = vi.fn()
  const page = <Recipe initial={initial} onFinish={onFinish} />
  const container = document.createElement('div')
  container.innerHTML = renderToString(page)
  await frame()
  expect([container.textContent, initial.locked]).toEqual([' pending true', false])

  render(page, { container, hydrate: true, wrapper: StrictMode })
  await write(model, '{"title":"So')
  await until(() => expect(container.textContent).toBe('So streaming true'))
  await finish(model, 'up","steps":[]}')
  await until(() => expect(container.textContent).toBe('Soup complete false'))
  expect(onFinish.mock.calls).toEqual([[{ title: 'Soup', serves: 2, steps: [] }]])
})

test('a later `initial` is not read', async () => {
  const { container, rerender } = render(<Recipe initial='{"title":"Soup","steps":[]}' />)
  await frame()
  await frame(() => rerender(<Recipe initial='{"title":"Pie","steps":[]}' />))
  expect(container.textContent).toBe('Soup complete false')
})

test('a page that is come back to shows the answer that its readable gave', async () => {
  const model = createStream()
  const initial = toReadable(model)
  const first = render(<Recipe initial={initial} />)
  await finish(model, '{"title":"Soup","steps":[]}')
  await until(() => expect(first.container.textContent).toBe('Soup complete false'))
  await frame(first.unmount)
  const { container } = render(<Recipe initial={initial} />)
  await until(() => expect(container.textContent).toBe('Soup complete false'))
})

test('a page that is left halfway, even twice, shows all of it on the way back', async () => {
  const model = createStream()
  const initial = toReadable(model)
  const onFinish = vi.fn()
  await write(model, '{"title":"So')
  for (let visit = 0; visit < 2; visit++) {
    const left = render(<Recipe initial={initial} onFinish={onFinish} />)
    await until(() => expect(left.container.textContent).toBe('So streaming true'))
    await frame(left.unmount)
  }
  const { container } = render(<Recipe initial={initial} />)
  await finish(model, 'up","steps":[]}')
  await until(() => expect(container.textContent).toBe('Soup complete false'))
  expect(onFinish).not.toHaveBeenCalled()
})

test('unmounting cancels any other source', async () => {
  const model = createStream()
  const initial = toResponse(model)
  const view = renderHook(() => useStreamedObject({ initial }))
  await write(model, '{"title":"So')
  expect(model.error).toBeUndefined()
  await frame(view.unmount)
  expect(model.error.code).toBe('aborted')
})

test.each([
  ['stop', (view) => view.result.current.stop()],
  ['submit', (view) => view.result.current.submit()],
])('%s cancels it', async (_, end) => {
  const model = createStream()
  const initial = toReadable(model)
  const { source } = fakeModel()
  const view = renderHook(() => useStreamedObject({ initial, source }))
  await write(model, '{"title":"So')
  expect(model.error).toBeUndefined()
  await frame(() => end(view))
  expect(model.error.code).toBe('aborted')
})

const serialised = JSON.parse(JSON.stringify(createStream()))
const MEND = /toReadable.*`initial`/

test('a serialised field names the mend, in a component and in the hook', () => {
  const Reader = () => useStreamedField(serialised).status
  expect(() => renderToString(<StreamingField from={serialised} />)).toThrow(MEND)
  expect(() => renderToString(<Reader />)).toThrow(MEND)
})

test.each([
  ['`initial`', { initial: serialised }],
  ['a Server Action', { source: async () => serialised }],
])('a serialised stream from %s names the mend', async (_, options) => {
  const { result } = renderHook(() => useStreamedObject(options))
  await frame('source' in options ? result.current.submit : undefined)
  expect(result.current.error.message).toMatch(MEND)
})

test("a stream's updates, which React makes of an action's result, name the mend", async () => {
  const source = async () => [{ value: {}, delta: '{', text: '{' }]
  const { result } = renderHook(() => useStreamedObject({ source }))
  await frame(result.current.submit)
  await until(() => expect(result.current.error.message).toContain('toReadable'))
})

test("needs none of the globals that Jest's jsdom lacks", async () => {
  for (const name of ['ReadableStream', 'TextDecoder', 'Response']) vi.stubGlobal(name, undefined)
  onTestFinished(() => void vi.unstubAllGlobals())
  const { container } = render(<Recipe initial='{"title":"Soup","steps":[]}' />)
  await until(() => expect(container.textContent).toBe('Soup complete false'))
})
