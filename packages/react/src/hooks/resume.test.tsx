import { act, renderHook } from '@testing-library/react'
import { StrictMode } from 'react'
import { beforeEach, expect, test, vi } from 'vitest'
import { useStreamedObject } from '../index.ts'
import { frame, until } from '../testing/frames.ts'

beforeEach(() => sessionStorage.clear())

/** A resumable route with one answer, whose events and connections are the test's to control. */
function fakeRoute({ id = 'abc' as string | null } = {}) {
  const events: object[] = [{ type: 'fieldstream', version: 1, ...(id && { stream: id }) }]
  const requests = []
  let reader: { controller: ReadableStreamDefaultController; sent: number } | undefined

  function deliver() {
    for (; reader && reader.sent < events.length; reader.sent++) {
      const event = `id: ${reader.sent + 1}\ndata: ${JSON.stringify(events[reader.sent])}\n\n`
      reader.controller.enqueue(new TextEncoder().encode(event))
    }
  }

  const route = {
    refusal: undefined as number | 'offline' | undefined,
    requests,
    calls: () => requests.map(({ method, url }) => `${method} ${url}`),
    isRead: () => !!reader,
    send(event: object) {
      events.push(event)
      deliver()
    },
    say: (text: string) => route.send({ type: 'text', text }),
    cut() {
      reader.controller.error(new TypeError('Connection reset'))
      reader = undefined
    },
    async fetch(url: string, init) {
      requests.push({ url, ...init })
      if (route.refusal === 'offline') throw new TypeError('Failed to fetch')
      if (route.refusal) return new Response('No such stream', { status: route.refusal })
      if (init.method === 'DELETE') return new Response(null, { status: 204 })
      let own: typeof reader
      const body = new ReadableStream({
        start(controller) {
          own = reader = { controller, sent: Number(init.headers['last-event-id'] ?? 0) }
          deliver()
        },
        cancel() {
          if (reader === own) reader = undefined
        },
      })
      return new Response(body, { headers: { 'content-type': 'text/event-stream' } })
    },
  }
  return route
}

const mount = ({ fetch }, options = {}) =>
  renderHook(() => useStreamedObject({ api: '/api', fetch, ...options }), { wrapper: StrictMode })

/** A hook that has read the start of an answer. */
async function midAnswer(route, options = {}) {
  const view = mount(route, options)
  await frame(view.result.current.submit)
  route.say('{"title":"So')
  await until(() => expect(view.result.current.object).toEqual({ title: 'So' }))
  return view
}

const wait = (ms: number) => act(() => vi.advanceTimersByTimeAsync(ms))

test('reconnects by itself and says so, with its headers and credentials each time', async () => {
  const route = fakeRoute()
  let token = 0
  const headers = () => ({ authorization: `${++token}` })
  const { result } = await midAnswer(route, { headers, credentials: 'include' })
  const { stream } = result.current
  expect(result.current.isReconnecting).toBe(false)
  await frame(route.cut)
  expect(result.current).toMatchObject({ isReconnecting: true, isLoading: true, error: undefined })

  route.say('up')
  await wait(1000)
  await until(() => expect(result.current.object).toEqual({ title: 'Soup' }))
  expect(result.current.isReconnecting).toBe(false)
  expect(result.current.stream).toBe(stream)
  await frame(result.current.stop)
  expect(
    route.requests.map((each) => [each.method, each.headers.authorization, each.credentials]),
  ).toEqual([
    ['POST', '1', 'include'],
    ['GET', '2', 'include'],
    ['DELETE', '3', 'include'],
  ])
})

test.each([
  ['stop', (hook) => hook.stop()],
  ['clear', (hook) => hook.clear()],
  ['a new submit', (hook) => hook.submit().abort()],
  ["the stream's abort", (hook) => hook.stream.abort()],
])('%s stops the model once, and leaves nothing to pick up', async (_, end) => {
  const route = fakeRoute()
  const { result } = await midAnswer(route, { resume: 'chat' })
  expect(sessionStorage).toHaveLength(1)
  await frame(() => end(result.current))
  await frame(result.current.stop)
  expect(route.calls()).toEqual(['POST /api', 'DELETE /api?stream=abc'])
  expect(sessionStorage).toHaveLength(0)
})

test('stop while reconnecting stops the model, and the reconnecting', async () => {
  const route = fakeRoute()
  const { result } = await midAnswer(route)
  await frame(route.cut)
  await frame(result.current.stop)
  await wait(10_000)
  expect(result.current).toMatchObject({ isReconnecting: false, status: 'interrupted' })
  expect(route.calls()).toEqual(['POST /api', 'DELETE /api?stream=abc'])
})

test('with `resume`, a stop before the id has come still reaches the model', async () => {
  const route = fakeRoute()
  let answer: () => void
  const answered = new Promise<void>((resolve) => {
    answer = resolve
  })
  const fetch = (url, init) => answered.then(() => route.fetch(url, init))
  const { result } = mount({ fetch }, { resume: 'chat' })
  await frame(result.current.submit)
  await frame(result.current.stop)
  expect(result.current.status).toBe('interrupted')
  answer()
  await until(() => expect(route.calls()).toEqual(['POST /api', 'DELETE /api?stream=abc']))
  expect(sessionStorage).toHaveLength(0)
})

test('unmounting only detaches, and the next mount picks the answer up, once', async () => {
  const route = fakeRoute()
  await frame((await midAnswer(route, { resume: 'chat' })).unmount)
  expect(route.isRead()).toBe(false)
  expect(mount(route, { resume: 'another chat' }).result.current.status).toBe('idle')

  const onFinish = vi.fn()
  const { result } = mount(route, { resume: 'chat', onFinish })
  expect(result.current.isLoading).toBe(true)
  route.say('up"}')
  route.send({ type: 'end' })
  await wait(1000)
  await until(() => expect(result.current.status).toBe('complete'))
  expect(onFinish.mock.calls).toEqual([[{ title: 'Soup' }]])
  await frame(result.current.clear)
  expect(route.calls()).toEqual(['POST /api', 'GET /api?stream=abc'])
  expect(sessionStorage).toHaveLength(0)
})

test('giving up is `network`, keeps what arrived, and leaves the answer for a reload', async () => {
  const route = fakeRoute()
  const { result } = await midAnswer(route, { resume: 'chat', giveUpAfter: 1 })
  route.refusal = 'offline'
  await frame(route.cut)
  await until(() => {
    vi.advanceTimersByTime(1000)
    expect(result.current.error?.code).toBe('network')
  })
  expect(result.current).toMatchObject({ isReconnecting: false, object: { title: 'So' } })
  expect(sessionStorage).toHaveLength(1)
})

test('an answer that the server says has failed is not picked up again', async () => {
  const route = fakeRoute()
  const { result } = await midAnswer(route, { resume: 'chat' })
  route.send({ type: 'end', error: { code: 'network', message: 'The producer is gone.' } })
  await wait(1000)
  await until(() => expect(result.current.error?.code).toBe('network'))
  expect(sessionStorage).toHaveLength(0)
})

test('an answer that has expired fails with 404, and is forgotten', async () => {
  const route = fakeRoute()
  await frame((await midAnswer(route, { resume: 'chat' })).unmount)
  route.refusal = 404
  const { result } = mount(route, { resume: 'chat' })
  await until(() => expect(result.current.error).toMatchObject({ code: 'http', status: 404 }))
  expect(sessionStorage).toHaveLength(0)
})

test('a reply with no id is neither saved nor asked for again', async () => {
  const route = fakeRoute({ id: null })
  const { result } = await midAnswer(route, { resume: 'chat' })
  expect(sessionStorage).toHaveLength(0)
  await frame(route.cut)
  await wait(10_000)
  expect(result.current).toMatchObject({ error: { code: 'network' }, isReconnecting: false })
  expect(route.calls()).toEqual(['POST /api'])
})

test('with `resume`, stop closes a reply that has no id at once', async () => {
  const route = fakeRoute({ id: null })
  const { result } = await midAnswer(route, { resume: 'chat' })
  await frame(result.current.stop)
  expect(route.isRead()).toBe(false)
})

test('storage that is forbidden costs only the picking up', async () => {
  for (const method of ['getItem', 'setItem', 'removeItem'] as const) {
    vi.spyOn(Storage.prototype, method).mockImplementation(() => {
      throw new DOMException('Forbidden', 'SecurityError')
    })
  }
  const route = fakeRoute()
  const { result } = await midAnswer(route, { resume: 'chat' })
  await frame(result.current.stop)
  expect(route.calls()).toEqual(['POST /api', 'DELETE /api?stream=abc'])
})
