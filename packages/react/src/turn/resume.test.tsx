import { render } from '@testing-library/react'
import { parseTurn } from 'fieldstream'
import { createResumable } from 'fieldstream/resume'
import { StrictMode } from 'react'
import { expect, test, vi } from 'vitest'
import { StreamingTurn, useStreamedTurn } from '../index.ts'
import { events, fakeAgent } from '../testing/agent.ts'
import { frame, until } from '../testing/frames.ts'

test('a turn from a resumable route outlives its page, and the next page can stop it', async () => {
  vi.useRealTimers()
  const { source, send } = fakeAgent()
  const onServer = parseTurn(source())
  const streams = createResumable()
  const owner = 'ada'
  function fetch(url: string, { method, headers }: RequestInit) {
    if (method === 'POST') return streams.start(onServer, { owner })
    const request = new Request(new URL(url, 'http://127.0.0.1'), { method, headers })
    return (method === 'GET' ? streams.resume : streams.stop)(request, { owner })
  }
  let hook: ReturnType<typeof useStreamedTurn>
  function Page() {
    hook = useStreamedTurn({ api: '/api/chat', fetch, resume: 'chat' })
    return <StreamingTurn from={hook.turn} />
  }

  const first = render(<Page />, { wrapper: StrictMode })
  await frame(() => hook.submit())
  await send({ type: 'start' }, ...events.say('a', 'Hel'))
  await until(() => expect(first.container.textContent).toBe('Hel'))
  await frame(first.unmount)
  await send(events.more('a', 'lo'))
  expect(onServer.status).toBe('streaming')

  const { container } = render(<Page />, { wrapper: StrictMode })
  await until(() => expect(container.textContent).toBe('Hello'))
  await frame(hook.stop)
  await until(() => expect(onServer.error?.code).toBe('aborted'))
  expect(sessionStorage).toHaveLength(0)
})
