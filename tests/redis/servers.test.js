import fc from 'fast-check'
import { fetchResumable, parseStream } from 'fieldstream'
import { describe, expect, test, vi } from 'vitest'
import { answerOf } from './answer.js'
import { LIBRARIES } from './clients.js'
import { countCommands, startCluster, startRedis, startServer } from './processes.js'

const headers = { 'x-user': 'ada' }
const until = (check) => vi.waitFor(check, { timeout: 30_000 })

/** Two server processes on `nodes`, one with each library unless `library` is given. */
async function startServers({ onTestFinished }, nodes, library) {
  for (const node of nodes) onTestFinished(node.close)
  const servers = await Promise.all(LIBRARIES.map((each) => startServer(library ?? each, nodes)))
  for (const server of servers) onTestFinished(server.close)
  return servers
}

/** Asks `server` for an answer, and resolves once that is under way. */
async function ask(server, tokens, options) {
  let id
  const onId = (given) => {
    id = given
  }
  const body = JSON.stringify({ tokens })
  const stream = parseStream(
    fetchResumable(server.url, { body, headers, onId, ...options }).response,
  )
  await until(() => expect(stream.text.length).toBeGreaterThan(20))
  return { stream, id }
}

async function pickUp(server, id) {
  const connection = fetchResumable(server.url, { id, headers })
  const stream = parseStream(connection.response)
  await until(() => expect(stream.text || stream.error).toBeTruthy())
  return { connection, stream }
}

const ending = (stream) =>
  stream.done().then(
    () => 'complete',
    ({ code }) => code,
  )

/** A fetch that goes to each of `servers` in turn, and breaks its nth reply after `cuts[n]` bytes. */
function cuttingFetch(servers, cuts) {
  let count = 0
  return async (url, init) => {
    const server = servers[count % servers.length]
    // The first event must arrive, or there is no id to resume.
    let left = (cuts[count] ?? Infinity) + (count++ ? 0 : 100)
    const response = await fetch(server.url + new URL(url).search, init)
    const cutter = new TransformStream({
      transform(chunk, output) {
        output.enqueue(chunk.slice(0, left))
        left -= chunk.length
        if (left <= 0) output.terminate()
      },
    })
    return new Response(response.body.pipeThrough(cutter), response)
  }
}

describe.concurrent.each([
  ['one Redis', async () => [await startRedis()]],
  ['a cluster of three', startCluster],
])('two servers on %s', (_, start) => {
  test('give the exact text, however often it is cut', async (context) => {
    const servers = await startServers(context, await start())
    const plans = fc.sample(fc.array(fc.nat(1500), { minLength: 2, maxLength: 6 }), {
      seed: 13,
      numRuns: 30,
    })
    await Promise.all(
      plans.map(async (cuts, index) => {
        const fetch = vi.fn(cuttingFetch(index % 2 ? servers : servers.toReversed(), cuts))
        const { stream } = await ask(servers[0], 150, { fetch })
        expect([await ending(stream), stream.text]).toEqual(['complete', answerOf(150)])
        expect(fetch.mock.calls.length).toBeGreaterThan(1)
      }),
    )
  })

  test('let the owner alone stop the model from the other server', async (context) => {
    const [first, second] = await startServers(context, await start())
    const { stream, id } = await ask(first, 5000)
    const foreign = await fetch(`${second.url}?stream=${id}`, { method: 'DELETE' })
    expect(foreign.status).toBe(404)
    const [watching, stopping] = [await pickUp(second, id), await pickUp(second, id)]
    expect(stream.error).toBeUndefined()
    stopping.connection.stop()
    expect([await ending(stream), await ending(watching.stream)]).toEqual(['aborted', 'aborted'])
    expect(watching.stream.text).toBe(stream.text)
  })
})

describe.concurrent('a producer', () => {
  test('that is killed gives its readers `network` within 15 seconds', async (context) => {
    const [first, second] = await startServers(context, [await startRedis()])
    const viaSecond = (url, init) =>
      fetch(init.method === 'GET' ? second.url + new URL(url).search : url, init)
    const started = await ask(first, 5000, { fetch: viaSecond })
    const { stream } = await pickUp(second, started.id)
    first.signal('SIGKILL')
    const killedAt = Date.now()
    expect([await ending(stream), await ending(started.stream)]).toEqual(['network', 'network'])
    expect(Date.now() - killedAt).toBeLessThan(15_000)
    for (const { text } of [stream, started.stream])
      expect(text).toBe(answerOf(5000).slice(0, text.length))
  })

  test('that wakes after its lease has run out cannot write', async (context) => {
    const [first, second] = await startServers(context, [await startRedis()])
    const started = await ask(first, 500)
    const { stream } = await pickUp(second, started.id)
    first.signal('SIGSTOP')
    expect(await ending(stream)).toBe('network')
    first.signal('SIGCONT')
    await until(async () =>
      expect(`${(await first.report()).errors[started.id]}`).toMatch(/lacks the rest/),
    )
    const replay = (await pickUp(second, started.id)).stream
    expect([await ending(replay), replay.text]).toEqual(['network', stream.text])
  })

  test('spends under half a command a token when nobody resumes', async (context) => {
    const redis = await startRedis()
    const [first] = await startServers(context, [redis])
    const before = await countCommands(redis)
    await (await ask(first, 200)).stream.done()
    const commands = (await countCommands(redis)) - before
    expect(commands).toBeGreaterThan(5)
    expect(commands / 200).toBeLessThan(0.5)
  })
})

describe.concurrent.each(LIBRARIES)('Redis restarts in mid-stream under %s', (library) => {
  async function restartUnder(context, settings) {
    const redis = await startRedis(settings)
    const [first, second] = await startServers(context, [redis], library)
    const started = await ask(first, 300)
    const { stream: resumed } = await pickUp(second, started.id)
    await redis.restart(1000)
    expect([await ending(started.stream), started.stream.text]).toEqual(['complete', answerOf(300)])
    return { first, second, id: started.id, resumed }
  }

  test('with its data, and nothing is lost', async (context) => {
    const { resumed } = await restartUnder(context, { appendonly: 'yes' })
    expect([await ending(resumed), resumed.text]).toEqual(['complete', answerOf(300)])
  })

  test('empty: the first client has it all, and the others are told', async (context) => {
    const { first, second, id, resumed } = await restartUnder(context)
    expect(await ending(resumed)).toBe('network')
    expect(resumed.text).toBe(answerOf(300).slice(0, resumed.text.length))
    await until(async () =>
      expect(`${(await first.report()).errors[id]}`).toMatch(/lacks the rest/),
    )
    expect((await pickUp(second, id)).stream.error).toMatchObject({ code: 'http', status: 404 })
  })
})
