import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { gather } from './gather.ts'

beforeEach(() => {
  vi.useFakeTimers()
  vi.stubGlobal('document', { hidden: false })
})

afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllGlobals()
})

/** A reply as `fetch` gives it, with the means to write to it. */
function fromNetwork(init?: ResponseInit) {
  let server!: ReadableStreamDefaultController
  const cancel = vi.fn()
  const start = (controller: ReadableStreamDefaultController) => {
    server = controller
  }
  const response = new Response(new ReadableStream({ start, cancel }), init)
  Object.defineProperty(response, 'type', { value: 'basic' })
  async function send(...texts: string[]) {
    for (const text of texts) server.enqueue(new TextEncoder().encode(text))
    await vi.advanceTimersByTimeAsync(0)
  }
  return { response, server, send, cancel }
}

function readChunks({ body }: Response) {
  const chunks: string[] = []
  const reading = (async () => {
    for await (const bytes of body as never as AsyncIterable<Uint8Array>) {
      chunks.push(new TextDecoder().decode(bytes))
    }
  })()
  return { chunks, ending: reading.catch((error) => error) }
}

test('a chunk after a pause passes at once, and those hard on it come as one', async () => {
  const { response, send } = fromNetwork()
  const { chunks } = readChunks(gather(response))
  await send('a', 'b', 'c')
  expect(chunks).toEqual(['a'])
  await vi.advanceTimersByTimeAsync(40)
  expect(chunks).toEqual(['a', 'bc'])
  await vi.advanceTimersByTimeAsync(40)
  await send('d')
  expect(chunks).toEqual(['a', 'bc', 'd'])
})

test('the end does not wait, and leaves no timer', async () => {
  const { response, server, send } = fromNetwork()
  const { chunks, ending } = readChunks(gather(response))
  await send('a', 'b')
  server.close()
  expect(await ending).toBeUndefined()
  expect(chunks).toEqual(['a', 'b'])
  expect(vi.getTimerCount()).toBe(0)
})

test('a failure comes after all that arrived, even to a late reader', async () => {
  const { response, server, send } = fromNetwork()
  const gathered = gather(response)
  await send('a', 'b', 'c')
  const cut = new TypeError('terminated')
  server.error(cut)
  await send()
  const { chunks, ending } = readChunks(gathered)
  expect(await ending).toBe(cut)
  expect(chunks.join('')).toBe('abc')
})

test('cancelling closes the connection, and leaves no timer', async () => {
  const { response, send, cancel } = fromNetwork()
  const { body } = gather(response)
  await send('a', 'b')
  await body?.cancel('enough')
  await send()
  expect(cancel).toHaveBeenCalledWith('enough')
  expect(vi.getTimerCount()).toBe(0)
})

test.each([{ hidden: true }, undefined])('nothing waits with the document %o', async (document) => {
  vi.stubGlobal('document', document)
  const { response, send } = fromNetwork()
  const { chunks } = readChunks(gather(response))
  await send('a', 'b', 'c')
  expect(chunks).toEqual(['a', 'b', 'c'])
})

test('the status and the headers stay', () => {
  const { response } = fromNetwork({ status: 201, headers: { 'content-type': 'text/plain' } })
  const gathered = gather(response)
  expect([gathered.status, gathered.headers.get('content-type')]).toEqual([201, 'text/plain'])
})

test('a refusal, and a reply that a script has made, are left as they are', () => {
  for (const response of [fromNetwork({ status: 500 }).response, new Response('a')]) {
    expect(gather(response)).toBe(response)
  }
})
