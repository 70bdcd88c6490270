// @vitest-environment jsdom
import { act, cleanup, renderHook, waitFor } from '@testing-library/react'
import { pipeToResponse } from 'fieldstream'
import { openai } from 'fieldstream/openai'
import { useStreamedObject } from 'fieldstream/react'
import { OpenAI } from 'openai'
import { afterEach, expect, test } from 'vitest'
import { z } from 'zod'
import { fakeVendor, framed, KEY, serve, USAGE, WORDS } from './testing/vendor-server.ts'

afterEach(cleanup)

const schema = z.array(z.object({ note: z.string().optional(), title: z.string() }))
const FIRST = '{"value":[{"note":null,"title":"So'

/** Runs vendor, SDK, relay and hook, and pauses with the first title half written. */
async function start(reply) {
  const events = framed('chat', reply)
  const cut = events.findIndex((event) => event.includes('title')) + 1
  const vendor = await fakeVendor('chat', (response) => {
    response.write(events.slice(0, cut).join(''))
  })
  // The SDK takes jsdom for a browser.
  const client = new OpenAI({ apiKey: KEY, baseURL: vendor.url, dangerouslyAllowBrowser: true })
  const api = await serve((_request, response) =>
    pipeToResponse(openai({ client }).streamObject({ schema, prompt: 'Go' }), response),
  )

  const { result } = renderHook(() => useStreamedObject({ schema, api }))
  act(() => void result.current.submit({}))
  const until = (check) => waitFor(() => check(result.current), { timeout: 20_000 })
  await until(({ object }) => expect(object).toStrictEqual([{ title: 'So' }]))
  return {
    result,
    until,
    vendor,
    finish: () => vendor.requests[0].response.end(events.slice(cut).join('')),
  }
}

test('a component sees the converted value grow, and then the result', async () => {
  const { result, until, finish } = await start({ text: [FIRST, 'up"}]}'] })
  finish()
  await until(({ result }) => expect(result).toStrictEqual([{ title: 'Soup' }]))
  expect(result.current.stream.usage).toEqual(USAGE)
})

test('a failure in the middle reaches the component, without the vendor’s words', async () => {
  const { result, until, finish } = await start({ text: [FIRST], ending: 'error' })
  finish()
  await until(({ error }) => expect(error?.code).toBe('provider'))
  expect(result.current.error.message).not.toContain(WORDS)
  expect(result.current.object).toEqual([{ title: 'So' }])
})

test("stop closes the vendor's connection", async () => {
  const { result, vendor } = await start({ text: [FIRST] })
  act(() => result.current.stop())
  await expect(vendor.requests[0].closed).resolves.toEqual([])
})

test("a provider's stream can be the hook's source, with no relay", async () => {
  const vendor = await fakeVendor('chat', { text: [FIRST, 'up"}]}'] })
  const client = new OpenAI({ apiKey: KEY, baseURL: vendor.url, dangerouslyAllowBrowser: true })
  const source = (prompt) => openai({ client }).streamObject({ schema, prompt })
  const { result } = renderHook(() => useStreamedObject({ schema, source }))
  await act(() => result.current.submit('Go').done())
  expect(result.current.result).toStrictEqual([{ title: 'Soup' }])
  expect(result.current.stream.usage).toEqual(USAGE)
})
