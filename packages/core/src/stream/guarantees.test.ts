import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import * as full from '../index.ts'
import * as lite from '../lite.ts'
import { collect, cut, grows, outcomeOf, utf8 } from '../testing/chunking.ts'
import { container, documents, messyText, pathsOf, sizes, valueAt } from '../testing/documents.ts'
import { IMPORTS } from '../testing/imports.ts'
import { SEEDED } from '../testing/seeded.ts'

const check = (...args) => fc.assert(fc.property(...args), SEEDED)
const checkAsync = (...args) => fc.assert(fc.asyncProperty(...args), SEEDED)
const stateOf = ({ status, value, size, issues }) => ({ status, value, size, issues })

describe.each(IMPORTS)('the %s import', (_, { createStream, play, valuesOf }) => {
  test('1. valid JSON ends as what JSON.parse gives, with no repairs', () => {
    check(documents, sizes, fc.boolean(), (text, sizes, strict) => {
      const stream = play(cut(text, sizes), { strict })
      expect(stream.status).toBe('complete')
      expect(stream.repairs).toEqual([])
      expect(stream.value).toEqual(JSON.parse(text))
      expect(JSON.stringify(stream.value)).toBe(JSON.stringify(JSON.parse(text)))
    })
    const { value } = play(['{"__proto__": {"a": 1}}'])
    expect(Object.keys(value)).toEqual(['__proto__'])
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype)
    for (const snapshot of valuesOf('{"__proto__": {"a": "xy"}}')) {
      expect(Object.getPrototypeOf(snapshot)).toBe(Object.prototype)
    }
  })

  test('2. the outcome does not depend on where the chunks were cut', () => {
    check(fc.oneof(documents, messyText), sizes, (text, sizes) => {
      const whole = play([text])
      const paths = pathsOf(whole.value)
      const stream = createStream()
      const early = paths.map((path) => stream.field(path))
      for (const chunk of cut(text, sizes)) stream.write(chunk)
      stream.end()
      expect(outcomeOf(stream)).toEqual(outcomeOf(whole))
      expect(early.map(stateOf)).toEqual(paths.map((path) => stateOf(whole.field(path))))
      const bytes = utf8(text)
      expect(outcomeOf(play(cut(bytes, sizes)))).toEqual(outcomeOf(play([bytes])))
    })
  })

  test('3. values only grow, and never show half of anything', () => {
    check(documents, sizes, fc.boolean(), (text, sizes, asBytes) => {
      const stream = createStream()
      const whole = JSON.parse(text)
      for (const chunk of cut(asBytes ? utf8(text) : text, sizes)) {
        const before = stream.value
        stream.write(chunk)
        expect(grows(before, stream.value)).toBe(true)
        expect(grows(stream.value, whole)).toBe(true)
        for (const path of pathsOf(stream.value)) {
          const value = valueAt(stream.value, path)
          if (typeof value === 'string') expect(value.isWellFormed()).toBe(true)
        }
      }
    })
  })

  test('4. what was handed out never changes, and what is unchanged keeps its identity', () => {
    check(documents, sizes, (text, sizes) => {
      const stream = createStream()
      const handedOut = []
      for (const chunk of cut(text, sizes)) {
        const before = stream.value
        stream.write(chunk)
        handedOut.push([stream.value, JSON.stringify(stream.value)])
        for (const path of pathsOf(before)) {
          const [old, now] = [valueAt(before, path), valueAt(stream.value, path)]
          if (JSON.stringify(old) === JSON.stringify(now)) expect(now).toBe(old)
          expect(stream.field(path).value).toBe(now)
        }
      }
      stream.end()
      for (const [value, json] of handedOut) expect(JSON.stringify(value)).toBe(json)
    })
  })

  test('5. a listener is called once for a write that changes its field, and for no other', () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    check(documents, sizes, (text, sizes) => {
      const stream = createStream()
      const paths = [...pathsOf(JSON.parse(text)), ['never', 0]]
      const watchers = paths.map((path) => {
        const watcher = { field: stream.field(path), calls: 0 }
        watcher.field.subscribe(() => {
          throw new Error('a faulty listener')
        })
        watcher.field.subscribe(() => watcher.calls++)
        return watcher
      })
      for (const step of [
        ...cut(text, sizes).map((chunk) => () => stream.write(chunk)),
        stream.end,
      ]) {
        const before = watchers.map(({ field }) => stateOf(field))
        step()
        watchers.forEach((watcher, i) => {
          const now = stateOf(watcher.field)
          const changed = Object.keys(now).some((key) => !Object.is(now[key], before[i][key]))
          expect(watcher.calls, `${paths[i]}`).toBe(+changed)
          watcher.calls = 0
        })
      }
      expect(stream.status).toBe('complete')
      expect(paths.every((path, i) => stream.field(path) === watchers[i].field)).toBe(true)
      logged.mockClear()
    })
    logged.mockRestore()
  })

  test('6. output that was cut off is never complete, and what arrived is kept', () => {
    check(container, fc.nat(), (text, at) => {
      const json = text.trim()
      const prefix = json.slice(0, 1 + (at % (json.length - 1)))
      const stream = createStream()
      stream.write(prefix)
      const arrived = stream.value
      stream.end()
      expect([stream.status, stream.error.code, stream.text]).toEqual([
        'interrupted',
        'truncated',
        prefix,
      ])
      expect(grows(arrived, stream.value)).toBe(true)
      for (const path of pathsOf(stream.value)) {
        const { status, value } = stream.field(path)
        const whole = valueAt(JSON.parse(json), path)
        if (status === 'complete') expect(value).toEqual(whole)
      }
    })
  })

  test('7. every promise and iterator settles, for early and late consumers alike', async () => {
    await checkAsync(container, sizes, fc.nat(), fc.nat(2), async (text, sizes, at, ending) => {
      const stream = createStream()
      const consume = () =>
        pathsOf(JSON.parse(text)).map(async (path) => {
          const field = stream.field(path)
          const whole = valueAt(JSON.parse(text), path)
          const got = []
          const parts =
            typeof whole === 'string' ? field.deltas() : Array.isArray(whole) ? field.items() : []
          try {
            for await (const part of parts) got.push(part)
            await field.done()
          } catch (error) {
            expect([field.status, error]).toEqual(['interrupted', stream.error])
          }
          return typeof whole === 'string' ? got.join('') : got
        })
      const early = consume()
      // Nobody awaits this one: Vitest fails the run on an unhandled rejection.
      stream.field('never').done()
      for (const chunk of cut(ending ? text.slice(0, at % text.length) : text, sizes)) {
        stream.write(chunk)
        await null
      }
      if (ending === 2) stream.abort()
      stream.end()
      const late = await Promise.all(consume())
      expect(await Promise.all(early)).toEqual(late)
      if (ending) return
      pathsOf(JSON.parse(text)).forEach((path, i) => {
        const whole = valueAt(JSON.parse(text), path)
        if (typeof whole === 'string' || Array.isArray(whole)) expect(late[i]).toEqual(whole)
      })
    })
  })

  test('7. a slow consumer gets merged updates', async () => {
    const stream = createStream()
    const updates = stream[Symbol.asyncIterator]()
    const deltas = stream.field('a').deltas()[Symbol.asyncIterator]()
    stream.write('{"a": "x')
    expect((await updates.next()).value).toEqual({
      value: { a: 'x' },
      delta: '{"a": "x',
      text: '{"a": "x',
    })
    expect((await deltas.next()).value).toBe('x')
    for (let i = 0; i < 20_000; i++) stream.write('y')
    expect((await updates.next()).value.delta).toBe('y'.repeat(20_000))
    expect((await deltas.next()).value).toBe('y'.repeat(20_000))
  })

  describe('8. a write costs its own length and the depth', () => {
    test('only a field that was asked for is validated by itself', () => {
      check(fc.array(fc.string(), { minLength: 1 }), fc.nat(), (rows, pick) => {
        const seen = []
        const schema = z.object({ rows: z.array(z.string().refine((row) => seen.push(row))) })
        const stream = createStream({ schema })
        const index = pick % rows.length
        stream.field(['rows', index]).subscribe(() => {})
        stream.write(JSON.stringify({ rows }))
        expect(seen).toEqual([rows[index]])
      })
    })

    test('neither parsing nor a snapshot recurses', async () => {
      const depth = 100_000
      const stream = createStream({ limits: { depth } })
      stream.write('['.repeat(depth))
      let levels = 0
      for (let value = stream.value; value; value = value[0]) levels++
      expect(levels).toBe(depth)
      stream.write(']'.repeat(depth))
      stream.end()
      expect(await collect(stream.items())).toHaveLength(1)
    })
  })
})

test('8. no write reads further back than its lookahead', () => {
  check(container, sizes, fc.integer({ min: 1, max: 30 }), (item, sizes, count) => {
    const text = `[${Array(count).fill(item)}]`
    const chunks = cut(text, sizes)
    const stream = full.createStream()
    const { charCodeAt } = String.prototype
    let reads = 0
    String.prototype.charCodeAt = function (at) {
      reads++
      return charCodeAt.call(this, at)
    }
    try {
      for (const chunk of chunks) stream.write(chunk)
    } finally {
      String.prototype.charCodeAt = charCodeAt
    }
    expect(reads).toBeGreaterThanOrEqual(text.length / 2)
    expect(reads).toBeLessThanOrEqual(3 * text.length + 3 * chunks.length)
  })
})

test('8. nor does a write to the lite import look at any text but its own', () => {
  check(container, sizes, fc.integer({ min: 1, max: 30 }), (item, sizes, count) => {
    const chunks = cut(`[${Array(count).fill(item)}]`, sizes)
    const stream = lite.createStream()
    const { exec } = RegExp.prototype
    let longest = 0
    RegExp.prototype.exec = function (text) {
      if (this.sticky) longest = Math.max(longest, text.length)
      return exec.call(this, text)
    }
    try {
      for (const chunk of chunks) stream.write(chunk)
    } finally {
      RegExp.prototype.exec = exec
    }
    expect(stream.value).toHaveLength(count)
    // An escape that was cut in two is carried over.
    expect(longest).toBeLessThanOrEqual(Math.max(...sizes) + 5)
  })
})
