import { renderHook } from '@testing-library/react'
import { parseStream, toResponse } from 'fieldstream'
import { expect, test } from 'vitest'
import { z } from 'zod'
import * as coercing from './coerce.ts'
import * as plain from './index.ts'
import { frame, until } from './testing/frames.ts'

// Without coercion this passes the schema too, and loses its only member.
const SENT = '{"Email": "bo@a.test"}'
const MEANT = { email: 'bo@a.test' }
const schema = z.object({ email: z.string().optional() })
const relay = (options) => () => toResponse(parseStream(SENT, { schema, coerce: true }), options)

async function ended({ useStreamedObject }, options) {
  const { result } = renderHook(() => useStreamedObject({ schema, ...options }))
  if (options.source) await frame(result.current.submit)
  await until(() => expect(result.current.isLoading).toBe(false))
  return result.current
}

const ASKING = [
  ['text', { text: SENT, done: true, coerce: true }],
  ['a source', { source: () => SENT, coerce: true }],
  ['a relay with no copy', { source: relay({ clean: false }) }],
]

test.each(ASKING)('the coercing hook reads %s', async (_, options) => {
  expect((await ended(coercing, options)).result).toEqual(MEANT)
})

test.each(ASKING)('the plain hook refuses %s, and names both mends', async (_, options) => {
  expect((await ended(plain, options)).error.message).toMatch(/react\/coerce.*on the server/)
})

test.each([undefined, true])('either hook reads a relay with clean: %s', async (clean) => {
  for (const entry of [plain, coercing]) {
    expect((await ended(entry, { source: relay({ clean }) })).result).toEqual(MEANT)
  }
})
