import { createStream } from 'fieldstream'
import { createResumable, redisStore } from 'fieldstream/resume'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { idOf, readAll, requestFor } from '../../packages/resume/src/testing/client.ts'
import { describeStore } from '../../packages/resume/src/testing/store-suite.ts'
import { connect, LIBRARIES } from './clients.js'
import { startCluster, startRedis } from './processes.js'

describe.each([
  ['one Redis', async () => [await startRedis()]],
  ['a cluster of three', startCluster],
])('%s', (_, start) => {
  let nodes = []
  beforeAll(async () => {
    nodes = await start()
  })
  afterAll(() => Promise.all(nodes.map((node) => node.close())))

  const ask = (...words) => Promise.all(nodes.map((node) => node.cli(...words)))

  describe.each(LIBRARIES)('through %s', (library) => {
    let connection
    beforeAll(async () => {
      connection = await connect(
        library,
        nodes.map(({ port }) => port),
      )
    })
    afterAll(() => connection.close())

    describeStore('the store', () => redisStore(connection.client))

    test('streams spread over the nodes, every key expires, and readers open no connection', async () => {
      const options = { store: redisStore(connection.client, { prefix: `${library}:` }) }
      const [here, there] = [createResumable(options), createResumable(options)]
      const owner = null
      const models = Array.from({ length: 40 }, () => createStream())
      const ids = await Promise.all(models.map((model) => idOf(here.start(model, { owner }))))
      const resumed = await Promise.all(ids.map((id) => there.resume(requestFor(id), { owner })))
      const readers = resumed.map(readAll)

      for (const node of nodes) {
        const keys = (await node.cli('keys', `${library}:*`)).split('\n')
        expect(keys[0]).toMatch(/^\w+:\{[\w-]+\}:(entries|lease)$/)
        const [, all, expiring] = (await node.cli('info', 'keyspace')).match(
          /keys=(\d+),expires=(\d+)/,
        )
        expect(expiring).toBe(all)
      }
      // The client's own, one with which ioredis watches a cluster, and the one that asks.
      for (const clients of await ask('client', 'list')) {
        expect(clients.split('\n').length).toBeLessThanOrEqual(3)
      }

      for (const [index, model] of models.entries()) {
        model.write(`[${index}]`)
        model.end()
      }
      const texts = (await Promise.all(readers)).map((events) => events[1].text)
      expect(texts).toEqual(models.map((_, index) => `[${index}]`))
    })
  })
})
