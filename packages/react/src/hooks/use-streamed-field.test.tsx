import { act, render, renderHook } from '@testing-library/react'
import { createStream } from 'fieldstream'
import * as React from 'react'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { StreamingField, useStreamedField } from '../index.ts'
import { write } from '../testing/frames.ts'
import { recipe } from '../testing/model.ts'

test("gives a field's value, status and issues", async () => {
  const stream = createStream({ schema: z.object({ title: z.string().min(5, 'Too short') }) })
  const { result } = renderHook(() => useStreamedField(stream, 'title'))
  expect(result.current).toEqual({ status: 'pending', value: undefined, issues: [] })
  await write(stream, '{"title":"So')
  expect(result.current).toEqual({ status: 'streaming', value: 'So', issues: [] })
  await write(stream, 'up"}')
  expect(result.current).toMatchObject({
    status: 'invalid',
    value: 'Soup',
    issues: [{ message: 'Too short', path: ['title'] }],
  })
})

test('follows a new `from` or `path`, index 0 included', async () => {
  const [first, second] = [createStream(), createStream()]
  first.write('["a","b"')
  const { result, rerender } = renderHook(({ from, path }) => useStreamedField(from, path).value, {
    initialProps: { from: first, path: 1 },
  })
  expect(result.current).toBe('b')
  rerender({ from: first, path: 0 })
  expect(result.current).toBe('a')
  rerender({ from: second, path: undefined })
  await write(second, '["c"')
  expect(result.current).toEqual(['c'])
})

test('subscribes once for a path written inline, and lets go on unmount', () => {
  const stream = createStream()
  const unsubscribe = vi.fn()
  const subscribe = vi.spyOn(stream.field(['a.b']), 'subscribe').mockReturnValue(unsubscribe)
  const { rerender, unmount } = renderHook(() => useStreamedField(stream, ['a.b']))
  rerender()
  unmount()
  expect(subscribe).toHaveBeenCalledTimes(1)
  expect(unsubscribe).toHaveBeenCalledTimes(1)
})

test('sees a write made between its render and its subscription', () => {
  const stream = createStream()
  const { result } = renderHook(() => {
    React.useLayoutEffect(() => stream.write('{"title":"So'), [])
    return useStreamedField(stream, 'title').value
  })
  expect(result.current).toBe('So')
})

test.skipIf(!React.use)('use(field.done()) suspends one field', async () => {
  const stream = createStream({ schema: recipe })
  const Title = () => React.use(stream.field('title').done())
  let container: HTMLElement
  await act(async () => {
    container = render(
      <>
        <StreamingField from={stream} path="steps.0.text" />
        <React.Suspense fallback=" …">
          {' '}
          <Title />
        </React.Suspense>
      </>,
    ).container
  })
  await write(stream, '{"steps":[{"text":"Chop"}],"title":"So')
  expect(container.textContent).toBe('Chop …')
  await write(stream, 'up","serves":')
  expect(container.textContent).toBe('Chop Soup')
})
