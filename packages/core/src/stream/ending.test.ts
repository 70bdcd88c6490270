import { expect, test } from 'vitest'
import { StreamError } from '../errors/stream-error.ts'
import { createFeed } from './create-feed.ts'

test.each([
  ['{"a": 1}', 'network', undefined],
  ['{"a": 1}', 'truncated', undefined],
  ['{"a": 1}', 'refusal', 'refusal'],
  ['12', 'network', 'network'],
  ['Here: [1, 2]', 'network', undefined],
  ['For example, {"a": 1} would', 'truncated', 'truncated'],
  ['{"a": [1}', 'truncated', 'truncated'],
])('%j and then the reason %s ends with %s', (text, reason, code) => {
  const feed = createFeed()
  feed.write(text)
  feed.end(new StreamError(reason, 'It ended.'))
  expect(feed.stream.error?.code).toBe(code)
})
