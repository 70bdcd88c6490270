import { expect, test } from 'vitest'
import * as full from '../index.ts'
import { collect, errorOf, replies, toSse, USAGE } from '../readers/testing/replies.ts'
import { parseStream, parseToolCalls } from './lite-functions.ts'

const events = replies.chat({ text: ['Hm.'], calls: [{ name: 'f', args: ['{"a":', '1}'] }] })
const relay = () => full.toResponse(full.parseStream(events))

test("lite reads a stream's relay, and a turn's calls", async () => {
  const stream = parseStream(relay())
  expect([await stream.done(), stream.usage]).toEqual([{ a: 1 }, USAGE])
  const [call] = await collect(parseToolCalls(full.toResponse(full.parseTurn(events))))
  expect(await call.stream.done()).toEqual({ a: 1 })
})

test('lite says what it cannot read', async () => {
  expect((await errorOf(parseStream(relay(), { tool: 'f' }))).message).toMatch(
    /`tool`.*full import/,
  )
  for (const source of [events, toSse(events)]) {
    expect((await errorOf(parseStream(source))).message).toMatch(/full import.*clean: true/)
  }
})
