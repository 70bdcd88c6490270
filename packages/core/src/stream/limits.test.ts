import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { createStream, parseStream } from '../index.ts'
import { GrowingText } from '../json/growing-text.ts'
import { Cursor } from '../parser/cursor.ts'
import { cut, play } from '../testing/chunking.ts'

/** A source that never ends by itself. */
function endless(opening, unit) {
  const cancel = vi.fn()
  const source = new ReadableStream({
    start: (controller) => controller.enqueue(opening),
    pull: (controller) => controller.enqueue(unit),
    cancel,
  })
  return { source, cancel }
}

test('512 levels are allowed by default, and no more', () => {
  const nested = (depth) => play(['['.repeat(depth) + ']'.repeat(depth)])
  expect(nested(512).status).toBe('complete')
  expect(nested(513).error.message).toMatch(/limits\.depth \(512\)/)
})

test('the length may be reached, and not passed', () => {
  const limited = (text) => play([text], { limits: { length: 5 } })
  expect(limited('"abc"').status).toBe('complete')
  expect(limited('"abcdef"')).toMatchObject({ value: 'abcd', error: { code: 'limit' } })
})

test.each([
  ['depth', '[', '['],
  ['length', '{"a": "', 'x'],
  ['length', 'Well', ', so'],
  ['length', '[', ' '],
  ['length', '<think>', ' '],
  ['objects', '[', '{},'],
  ['objects', '["', '\n'],
])('limits.%s ends %j and endless %j, and cancels the source', async (limit, opening, unit) => {
  const { source, cancel } = endless(opening, unit)
  const stream = parseStream(source, { limits: { [limit]: 2000 } })
  await expect(stream.done()).rejects.toMatchObject({
    code: 'limit',
    message: expect.stringContaining(`limits.${limit} (2000)`),
  })
  expect(stream.text.length).toBeLessThan(7000)
  expect(cancel).toHaveBeenCalledOnce()
})

test.each([false, true])(
  'endless whitespace after the root is complete (strict: %s)',
  async (strict) => {
    const { source, cancel } = endless('{"a": 1}', ' \n')
    expect(await parseStream(source, { strict }).done()).toEqual({ a: 1 })
    expect(cancel).toHaveBeenCalledOnce()
  },
)

test('a text that is cut at the limit is not read past it', () => {
  const stream = createStream({ limits: { length: 8 } })
  stream.write('{"a": 1, "b": 2}')
  expect([stream.status, stream.value]).toEqual(['interrupted', { a: 1 }])
})

describe('the work is linear in the length', () => {
  /** Counts the characters that the parser holds, looks ahead at or goes back for. */
  function workOn(text, options) {
    let work = 0
    const count = (prototype, method, cost) => {
      const original = prototype[method]
      prototype[method] = function (...args) {
        const result = original.apply(this, args)
        work += cost(this, result)
        return result
      }
      return () => Object.assign(prototype, { [method]: original })
    }
    const undos = [
      count(Cursor.prototype, 'push', (cursor) => cursor.text.length),
      count(Cursor.prototype, 'peek', (_, match) => 1 + (match?.[0].length ?? 0)),
      count(GrowingText.prototype, 'since', (_, text) => text.length),
    ]
    play(cut(text, [7]), options)
    for (const undo of undos) undo()
    return work
  }

  test.each([
    ['', '{x} '],
    ['', '[1] '],
    ['', '{ '],
    ['', '[ x '],
    ['', '"'],
    ['', '"a" b\n'],
    ['', 'x {"a": *} '],
    ['', '{"a": 1}</think>'],
    ['', '<'],
    ['', '`'],
    ['{"a": "', 'a" '],
    ['{"', 'k'],
    ['[', '1'],
    ['[', 'a'],
    ['[/*', '*'],
    ['[', '[1},'],
  ])('%j, then %j again and again', (opening, unit) => {
    for (const schema of [undefined, z.object({}), z.string()]) {
      const [short, long] = [1500, 6000].map((n) => workOn(opening + unit.repeat(n), { schema }))
      expect(long).toBeLessThan(5 * short)
    }
  })
})

test('100,000 keys are read', () => {
  const keys = Array.from({ length: 100_000 }, (_, i) => `"k${i}": ${i}`)
  const stream = play(cut(`{${keys}}`, [64]))
  expect([stream.size, stream.field('k99999').value]).toEqual([100_000, 99_999])
})
