import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { describeStore } from '../testing/store-suite.ts'
import { memoryStore } from './memory.ts'

describeStore('the memory store', memoryStore)

test('a full store says so, keeps what it has, and takes more once that has expired', async () => {
  const store = memoryStore({ maxBytes: 1000 })
  const append = { index: 0, entry: 'x'.repeat(300), lease: 50, ttl: 50 }
  await store.append('a', append)
  await expect(store.append('b', append)).rejects.toThrow(/full at 1000 bytes.*maxBytes/)
  expect((await store.read('a', 0)).entries).toEqual([append.entry])
  await sleep(100)
  expect(await store.append('b', append)).toBe('held')
})
