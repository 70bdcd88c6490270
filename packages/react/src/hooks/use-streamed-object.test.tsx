import { act, render, renderHook, screen } from '@testing-library/react'
import {
  forwardRef,
  memo,
  StrictMode,
  startTransition,
  useEffect,
  useRef,
  useState,
  version,
} from 'react'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { StreamingField, StreamingList, useStreamedField, useStreamedObject } from '../index.ts'
import { finish, frame, write } from '../testing/frames.ts'
import { fakeModel, recipe } from '../testing/model.ts'
import { renderCounter } from '../testing/renders.ts'

const SOUP = '{"title":"Soup","steps":[]}'

function setUp(options = {}) {
  const { source, requests } = fakeModel()
  const onFinish = vi.fn()
  const onError = vi.fn()
  const view = renderHook(
    (props) => useStreamedObject({ schema: recipe, source, onFinish, onError, ...props }),
    { initialProps: options },
  )
  const submit = (input?: unknown) => frame(() => view.result.current.submit(input))
  return { ...view, submit, source, requests, onFinish, onError }
}

describe('a request', () => {
  test('goes from idle to a validated result', async () => {
    const { result, submit, requests, onFinish, onError } = setUp()
    expect(result.current).toMatchObject({ status: 'idle', isLoading: false, object: undefined })
    expect(result.current.stream.status).toBe('pending')

    await submit('soup')
    expect(requests[0].input).toBe('soup')
    expect(result.current).toMatchObject({ status: 'pending', isLoading: true })

    await write(requests[0], '{"title":"So')
    expect(result.current).toMatchObject({ status: 'streaming', result: undefined })
    expect(result.current.object).toEqual({ title: 'So' })

    await finish(requests[0], 'up","steps":[]}')
    const output = { title: 'Soup', serves: 2, steps: [] }
    expect(result.current).toMatchObject({ status: 'complete', isLoading: false, result: output })
    expect(onFinish.mock.calls).toEqual([[output]])
    expect(onError).not.toHaveBeenCalled()
  })

  test('has ended on the page by the time its `done()` resolves', async () => {
    const { result, submit, requests } = setUp()
    await submit()
    await write(requests[0], '{"title":"So')
    await act(() => {
      requests[0].write('up","steps":[]}')
      requests[0].end()
      return result.current.stream.done()
    })
    expect(result.current).toMatchObject({ status: 'complete', object: { title: 'Soup' } })
  })

  test.each(['up","steps":[]}', 'up'])('shows its end (%s) with the callback', async (rest) => {
    const { source, requests } = fakeModel()
    const shown = []
    const { result } = renderHook(() => {
      const [hasEnded, setEnded] = useState(false)
      const end = () => setEnded(true)
      const hook = useStreamedObject({ schema: recipe, source, onFinish: end, onError: end })
      const { value } = useStreamedField(hook.stream, 'title')
      if (hasEnded) shown.push([value, hook.isLoading])
      return hook.submit
    })
    await frame(result.current)
    await write(requests[0], '{"title":"So')
    await finish(requests[0], rest)
    expect(shown).toEqual([['Soup', false]])
  })

  test('waits for an async schema', async () => {
    let approve: (verdict: boolean) => void
    const verdict = new Promise((resolve) => {
      approve = resolve
    })
    const { result, submit, requests } = setUp({ schema: recipe.refine(() => verdict) })
    await submit()
    await finish(requests[0], SOUP)
    expect(result.current).toMatchObject({ isLoading: true, result: undefined })
    await frame(() => approve(true))
    expect(result.current).toMatchObject({ isLoading: false, result: { title: 'Soup' } })
  })

  test.each([
    ['validation', 'invalid', '{"title":"Soup"}'],
    ['truncated', 'interrupted', '{"title":"Soup'],
  ])('reports %s once and keeps what arrived', async (code, status, text) => {
    const { result, submit, requests, onFinish, onError } = setUp()
    await submit()
    await finish(requests[0], text)
    expect(result.current).toMatchObject({ status, isLoading: false, error: { code } })
    expect(result.current.object).toEqual({ title: 'Soup' })
    expect(onError.mock.calls).toEqual([[result.current.error]])
    expect(onFinish).not.toHaveBeenCalled()

    await submit()
    expect(result.current.error).toBeUndefined()
  })

  test('reports a source that throws', async () => {
    const source = () => {
      throw new Error('No socket')
    }
    const { result, submit } = setUp({ source })
    await submit()
    expect(result.current.error.message).toContain('No socket')
  })

  test('has placeholders from the first render', () => {
    expect(setUp({ placeholders: true }).result.current.object).toEqual({
      title: '',
      serves: 2,
      steps: [],
    })
  })

  test('cannot be made without `api` or `source`', () => {
    const { result } = renderHook(() => useStreamedObject({ text: '' }))
    expect(() => result.current.submit()).toThrow('`api` or the `source`')
  })

  test.skipIf(version.startsWith('18'))('shows while an async action waits for it', async () => {
    const { result, requests } = setUp()
    await frame(() => startTransition(async () => void (await result.current.submit().done())))
    await write(requests[0], '{"title":"So')
    expect(result.current.object).toEqual({ title: 'So' })
    await finish(requests[0], 'up","steps":[]}')
  })
})

describe('ending a request early', () => {
  test('stop closes the source at once, keeps what arrived and is no error', async () => {
    const { result, submit, requests, onFinish, onError } = setUp()
    await submit()
    await write(requests[0], '{"title":"So')
    act(() => result.current.stop())
    expect(requests[0].signal.aborted).toBe(true)
    expect(result.current).toMatchObject({
      status: 'interrupted',
      isLoading: false,
      error: undefined,
      object: { title: 'So' },
    })
    await frame()
    expect(requests[0].cancelled).toBe(true)
    expect(onError).not.toHaveBeenCalled()
    expect(onFinish).not.toHaveBeenCalled()
  })

  test('stop leaves a finished answer alone', async () => {
    const { result, submit, requests } = setUp()
    await submit()
    await finish(requests[0], SOUP)
    await frame(result.current.stop)
    expect(result.current).toMatchObject({ status: 'complete', result: { title: 'Soup' } })
  })

  test('clear goes back to idle', async () => {
    const { result, submit, requests } = setUp()
    await submit()
    await write(requests[0], '{"title":"So')
    await frame(result.current.clear)
    expect(result.current).toMatchObject({ status: 'idle', isLoading: false, object: undefined })
    expect(requests[0].signal.aborted).toBe(true)
  })

  test("the `signal` option and the stream's abort() reach the source", async () => {
    const controller = new AbortController()
    const { result, submit, requests } = setUp({ signal: controller.signal })
    await submit()
    await frame(() => result.current.stream.abort())
    expect(requests[0].signal.aborted).toBe(true)
    await submit()
    await frame(() => controller.abort())
    expect(requests[1].signal.aborted).toBe(true)
    await submit()
    expect(requests).toHaveLength(2)
    expect(result.current.isLoading).toBe(false)
  })

  test('unmounting aborts, and a submit after it sends nothing', async () => {
    const { submit, unmount, requests, onError } = setUp()
    await submit()
    await frame(unmount)
    expect(requests[0]).toMatchObject({ cancelled: true, signal: { aborted: true } })
    await submit()
    expect(requests).toHaveLength(1)
    expect(onError).not.toHaveBeenCalled()
  })

  test.each(['resolve', 'reject'])('an old request that %ss late changes nothing', async (how) => {
    const calls = []
    const source = () => new Promise((resolve, reject) => calls.push({ resolve, reject }))
    const { result, submit, onFinish, onError } = setUp({ source })
    await submit()
    await submit()
    await frame(() => calls[0][how]('{"title":"Old","steps":[]}'))
    expect(result.current).toMatchObject({ status: 'pending', error: undefined, object: undefined })
    await frame(() => calls[1].resolve(SOUP))
    expect(onFinish.mock.calls).toEqual([[{ title: 'Soup', serves: 2, steps: [] }]])
    expect(onError).not.toHaveBeenCalled()
  })
})

describe('under StrictMode', () => {
  test.each([
    ['plain', (hook) => void hook.submit()],
    [
      'guarded by a ref',
      (hook, ran) => {
        if (!ran.current) hook.submit()
        ran.current = true
      },
    ],
    ['with stop as its clean-up', (hook) => hook.submit() && hook.stop],
  ])('a submit in a mount effect, %s, sends one request that survives', async (_, effect) => {
    const { source, requests } = fakeModel()
    const onFinish = vi.fn()
    function Answer() {
      const { stream, submit, stop } = useStreamedObject({ schema: recipe, source, onFinish })
      const ran = useRef(false)
      useEffect(() => effect({ submit, stop }, ran), [submit, stop])
      return <StreamingField from={stream} path="title" />
    }
    const { container } = render(<Answer />, { wrapper: StrictMode })
    await frame()
    expect(requests).toHaveLength(1)
    await finish(requests[0], SOUP)
    expect(container.textContent).toBe('Soup')
    expect(onFinish).toHaveBeenCalledTimes(1)
  })
})

describe('new props', () => {
  test('leave submit, stop and clear the same, and reach the callbacks and the source', async () => {
    const { result, rerender, submit, requests, onFinish } = setUp()
    const before = result.current
    await submit()
    const next = { onFinish: vi.fn(), onError: vi.fn(), source: vi.fn(() => '{') }
    rerender(next)
    await finish(requests[0], SOUP)
    await submit()
    for (const callback of Object.values(next)) expect(callback).toHaveBeenCalledTimes(1)
    expect(onFinish).not.toHaveBeenCalled()
    for (const name of ['submit', 'stop', 'clear']) expect(result.current[name]).toBe(before[name])
  })

  test('give the idle stream the new schema, at once and after a clear', async () => {
    const { result, rerender, submit } = setUp({ placeholders: true })
    rerender({ placeholders: true, schema: z.object({ city: z.string() }) })
    expect(result.current).toMatchObject({ status: 'idle' })
    expect(result.current.object).toEqual({ city: '' })
    await submit()
    rerender({ placeholders: true, schema: z.object({ name: z.string() }) })
    await frame(result.current.clear)
    expect(result.current.object).toEqual({ name: '' })
  })

  test('restart nothing when the schema is written inline', async () => {
    const { source, requests } = fakeModel()
    const { result, rerender } = renderHook(() =>
      useStreamedObject({ schema: z.object({ title: z.string() }), source }),
    )
    const idle = result.current.stream
    rerender()
    expect(result.current.stream).toBe(idle)
    await frame(result.current.submit)
    const { stream } = result.current
    rerender()
    await write(requests[0], '{"title":"So')
    expect(result.current.stream).toBe(stream)
    expect(requests).toMatchObject([{ cancelled: false }])
  })
})

describe('renders', () => {
  test('while a field grows, its siblings, its list and the owner render zero times', async () => {
    const { source, requests } = fakeModel()
    const { count, take } = renderCounter()
    function Leaf({ from, path, name }) {
      count(name)
      return useStreamedField(from, path).value
    }
    function Owner() {
      count('owner')
      const { stream, submit } = useStreamedObject({ schema: recipe, source })
      useEffect(() => void submit(), [submit])
      return (
        <>
          <Leaf from={stream} path="title" name="title" />
          <Leaf from={stream} path="serves" name="serves" />
          <StreamingList from={stream} path="steps" as={List}>
            {(step, index) => <Leaf from={step} path="text" name={`step ${index}`} />}
          </StreamingList>
        </>
      )
    }
    const List = forwardRef(({ children }, _ref) => {
      count('list')
      return children
    })
    const { container } = render(<Owner />)
    await frame()
    await write(requests[0], '{"title":"Soup","steps":[{"text":"Chop"},{"text":"B')
    take()
    for (const letter of 'oil') await write(requests[0], letter)
    expect(take()).toEqual({ 'step 1': 3 })
    expect(container.textContent).toBe('SoupChopBoil')
  })

  test.each([
    [false, 0],
    [true, 3],
  ])('an owner that reads `object` (%s) renders %i times for 3 tokens', async (reads, renders) => {
    const { source, requests } = fakeModel()
    const { count, take } = renderCounter()
    const { result } = renderHook(() => {
      count('owner')
      const hook = useStreamedObject({ schema: recipe, source, placeholders: true })
      return { submit: hook.submit, title: reads && hook.object.title }
    })
    expect(take()).toEqual({ owner: 1 })
    await frame(result.current.submit)
    await write(requests[0], '{"title":"S')
    expect(take()).toEqual({ owner: 2 })
    for (const letter of 'oup') await write(requests[0], letter)
    expect(take().owner ?? 0).toBe(renders)
    expect(result.current.title).toBe(reads && 'Soup')
  })

  test('a chat keeps each stream with its message, and old messages do not render', async () => {
    const { source, requests } = fakeModel()
    const { count, take } = renderCounter()
    const Message = memo(({ stream, name }) => {
      count(name)
      return <p>{useStreamedField(stream, 'title').value}</p>
    })
    function Chat() {
      const { submit } = useStreamedObject({ schema: recipe, source })
      const [streams, setStreams] = useState([])
      return (
        <>
          <button type="button" onClick={() => setStreams([...streams, submit()])} />
          {Object.entries(streams).map(([name, stream]) => (
            <Message key={name} name={name} stream={stream} />
          ))}
        </>
      )
    }
    const { container } = render(<Chat />)
    await frame(() => screen.getByRole('button').click())
    await finish(requests[0], SOUP)
    take()
    await frame(() => screen.getByRole('button').click())
    await write(requests[1], '{"title":"Pie')
    expect(take()).toEqual({ 1: 2 })
    expect(container.textContent).toBe('SoupPie')
  })
})
