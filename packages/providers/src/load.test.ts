import { setTimeout as sleep } from 'node:timers/promises'
import { parseStream, toResponse } from 'fieldstream'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { fakeVendor, framed } from './testing/vendor-server.ts'

const schema = z.object({ id: z.string(), body: z.string() })
const bodyFor = (id) => `${id} `.repeat(5000)

async function heapUsed() {
  for (let pass = 0; pass < 3; pass++) await sleep(20, gc())
  return process.memoryUsage().heapUsed
}

test('1,000 relayed streams at once come out right and are freed', {
  timeout: 180_000,
}, async () => {
  const unfinished = []
  const { provider, requests } = await fakeVendor('chat', (response, { messages }) => {
    const id = messages.at(-1).content
    const events = framed('chat', { text: [`{"id":"${id}","body":"`, bodyFor(id), '"}'] })
    response.setHeader('connection', 'close')
    response.write(events.slice(0, 3).join(''))
    unfinished.push(() => response.end(events.slice(3).join('')))
  })

  async function relay(count) {
    const references = []
    const clients = Array.from({ length: count }, (_, index) => {
      const server = provider.streamObject({ schema, prompt: `${index}` })
      const client = parseStream(toResponse(server), { schema })
      references.push(new WeakRef(server), new WeakRef(client))
      return client
    })
    // No reply goes on until every client has the start of its own.
    await Promise.all(clients.map((client) => client.field('id').done()))
    for (const finish of unfinished.splice(0)) finish()
    for (const [index, client] of clients.entries()) {
      expect(await client.done()).toEqual({ id: `${index}`, body: bodyFor(index) })
    }
    requests.length = 0
    return references
  }

  await relay(20)
  const before = await heapUsed()
  const references = await relay(1000)
  await vi.waitFor(async () => {
    // The text alone, on both sides of the relay, is 40 MB.
    expect((await heapUsed()) - before).toBeLessThan(15_000_000)
    expect(references.filter((reference) => reference.deref()).length).toBe(0)
  }, 30_000)
})
