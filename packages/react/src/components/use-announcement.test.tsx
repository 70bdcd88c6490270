import { render, renderHook } from '@testing-library/react'
import { createStream, createTurn } from 'fieldstream'
import { StrictMode } from 'react'
import { beforeEach, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { useAnnouncement, useStreamedObject, WordingProvider } from '../index.ts'
import { finish, frame, write } from '../testing/frames.ts'

const schema = z.object({ a: z.string(), b: z.string() })
const regions = () => [...document.querySelectorAll('[aria-live=polite]')]
const said = () => regions().map((region) => region.textContent)

function Listener({ from }) {
  useAnnouncement(from)
  return null
}

beforeEach(() => regions()[0]?.remove())

test.each([
  ['Answer finished.', (stream) => finish(stream, '"b":"y"}')],
  ['Answer failed.', (stream) => finish(stream, '"b":7}')],
  ['Answer failed.', (stream) => finish(stream)],
  ['Answer stopped.', (stream) => frame(stream.abort)],
])('says "%s" once, at the end of the whole', async (words, end) => {
  const stream = createStream({ schema })
  render(
    <StrictMode>
      <Listener from={stream.field('a')} />
      <Listener from={stream.field('b')} />
    </StrictMode>,
  )
  await write(stream, '{"a":"x",')
  expect(said()).toEqual([''])
  let changes = 0
  new MutationObserver((records) => {
    changes += records.length
  }).observe(regions()[0], { childList: true })
  await end(stream)
  expect([said(), changes]).toEqual([[words], 1])
})

test('falls silent for the next answer, so that the same words are news again', async () => {
  const stream = createStream()
  const { rerender } = render(<Listener from={stream} />)
  await finish(stream, '{}')
  rerender(<Listener from={createStream()} />)
  expect(said()).toEqual([''])
})

test('says nothing of history, of an idle hook, or of an answer that has left the page', async () => {
  const old = createStream()
  await finish(old, '{}')
  render(<Listener from={old} />)
  renderHook(() => useAnnouncement(useStreamedObject({ api: '/unused' }).stream))
  expect(said()).toEqual([])

  const stream = createStream()
  render(<Listener from={stream} />).unmount()
  await finish(stream, '{}')
  expect(said()).toEqual([''])
})

test('takes its words from the providers around it', async () => {
  const stream = createStream()
  render(
    <WordingProvider wording={{ finished: 'Fertig.' }}>
      <WordingProvider wording={{ failed: 'Fehler.' }}>
        <Listener from={stream} />
      </WordingProvider>
    </WordingProvider>,
  )
  await finish(stream, '{}')
  expect(said()).toEqual(['Fertig.'])
})

test('any number of callers cost one subscription', () => {
  const looksAtTheEnd = (keys: string[]) => {
    const stream = createStream()
    render(keys.map((key) => <Listener key={key} from={stream.field(key)} />))
    stream.write('{}')
    const status = vi.spyOn(stream, 'status', 'get')
    stream.end()
    return status.mock.calls.length
  }
  expect(looksAtTheEnd(['a', 'b', 'c'])).toBe(looksAtTheEnd(['a']))
})

test.each([
  ['{"a":"x","b":"y"}', 'Answer finished.'],
  ['{"a":"x"}', 'Answer failed.'],
])('a turn speaks for its parts, and for its answer %s', async (answer, words) => {
  const turn = createTurn({ schema })
  const { readable, writable } = new TransformStream<string>()
  const model = writable.getWriter()
  const { rerender } = render([<Listener key="turn" from={turn} />])
  const step = turn.read(readable)
  await frame(() => model.write('<think>Let me see. '))
  const [{ text }] = turn.parts
  rerender([turn, text, turn.answer].map((from, key) => <Listener key={key} from={from} />))
  await frame(() => model.write(`</think>${answer}`).then(() => model.close()))
  await step
  expect([text.status, said()]).toEqual(['complete', ['']])
  await frame(() => turn.end())
  expect(said()).toEqual([words])
})
