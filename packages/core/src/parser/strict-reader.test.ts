import fc from 'fast-check'
import { expect, test } from 'vitest'
import { StreamError } from '../errors/stream-error.ts'
import { Feed } from '../stream/feed.ts'
import { cut, grows, outcomeOf } from '../testing/chunking.ts'
import { container, documents, messyText, pathsOf, sizes, valueAt } from '../testing/documents.ts'
import { SEEDED } from '../testing/seeded.ts'
import { StrictReader } from './strict-reader.ts'

const check = (...args) => fc.assert(fc.property(...args), SEEDED)
const strictFeed = (options?) => new Feed((reading) => new StrictReader(reading), options)

function play(chunks, reason?, options?) {
  const feed = strictFeed(options)
  for (const chunk of chunks) feed.write(chunk)
  feed.end(reason && new StreamError(reason, 'It ended.'))
  return feed.stream
}

function isJson(text) {
  try {
    return JSON.parse(text) !== undefined
  } catch {
    return false
  }
}

test('valid JSON grows into what JSON.parse gives, and never shows half a character', () => {
  check(documents, sizes, (text, sizes) => {
    const feed = strictFeed()
    const whole = JSON.parse(text)
    for (const chunk of cut(text, sizes)) {
      feed.write(chunk)
      const { value } = feed.stream
      expect(grows(value, whole)).toBe(true)
      const leaves = pathsOf(value).map((path) => valueAt(value, path))
      expect(leaves.every((leaf) => typeof leaf !== 'string' || leaf.isWellFormed())).toBe(true)
    }
    feed.end()
    expect(feed.stream).toMatchObject({ status: 'complete', repairs: [] })
    expect(feed.stream.value).toEqual(whole)
  })
})

test('it accepts just what JSON.parse does, wherever the chunks were cut', () => {
  check(messyText, sizes, (text, sizes) => {
    const whole = outcomeOf(play([text]))
    expect(whole.status).toBe(isJson(text) ? 'complete' : 'interrupted')
    expect(outcomeOf(play(cut(text, sizes)))).toEqual(whole)
  })
})

test('text that was cut off is truncated', () => {
  check(container, fc.nat(), (text, at) => {
    const json = text.trim()
    expect(play([json.slice(0, 1 + (at % (json.length - 1)))]).error.code).toBe('truncated')
  })
})

test.each([
  ['{"a": 1,}', 8],
  ['Sure! {}', 0],
  ['```json\n{}', 0],
  ["{'a': 1}", 1],
  ['["\\q"]', 2],
  ['["a\nb"]', 3],
  ['{} {}', 3],
  ['no', 2],
])('%j gets an error at %i that names both mends', (text, offset) => {
  const { error } = play([text])
  expect(error).toMatchObject({ code: 'syntax', offset })
  expect(error.message).toMatch(/the full import.*clean: true/)
})

test.each([
  [' ', undefined, 'no-json'],
  ['12', undefined, undefined],
  ['"\\ud83c"', undefined, undefined],
  ['12', 'network', 'network'],
  ['{}', 'network', undefined],
  ['{}', 'refusal', 'refusal'],
  ['{"a', 'network', 'network'],
])('%j and the reason %s end with %s', (text, reason, code) => {
  expect(play([text], reason).error?.code).toBe(code)
})

test.each([
  ['{"a": 1,000}', 'interrupted'],
  ['{"a": 1 million}', 'interrupted'],
  ['{"a": 1, "b": x}', 'complete'],
  ['{"a": 1,', 'complete'],
])('the number in %j ends %s', (text, status) => {
  expect(play([text]).field('a')).toMatchObject({ status, value: 1 })
})

test('it keeps to the depth limit, and stops at endless whitespace after the root', () => {
  expect(play(['[[]]'], undefined, { limits: { depth: 2 } }).status).toBe('complete')
  expect(play(['[[[]]]'], undefined, { limits: { depth: 2 } }).error.code).toBe('limit')
  const feed = strictFeed()
  feed.write(`{}${' '.repeat(2000)}`)
  expect(feed.stream.status).toBe('complete')
})
