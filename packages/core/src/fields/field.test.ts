import { inspect } from 'node:util'
import { describe, expect, test, vi } from 'vitest'
import { createStream, StreamError } from '../index.ts'
import { collect, play } from '../testing/chunking.ts'

test('a field goes from pending through streaming to complete', () => {
  const stream = createStream()
  const field = stream.field('a.0')
  const seen = [[field.status, field.value]]
  field.subscribe(() => seen.push([field.status, field.value]))
  for (const chunk of ['{"a"', ': [', '"x', 'y', '", ', '1]}']) stream.write(chunk)
  expect(seen).toEqual([
    ['pending', undefined],
    ['streaming', 'x'],
    ['streaming', 'xy'],
    ['complete', 'xy'],
  ])
  expect(stream.status).toBe('streaming')
  stream.end()
  expect([stream.status, stream.field('b').status]).toEqual(['complete', 'absent'])
})

test('size counts what has begun', () => {
  const stream = createStream()
  stream.write('{"a": [1, 2')
  expect([stream.size, stream.field('a').size, stream.value]).toEqual([1, 2, { a: [1] }])
})

test('a field that is asked for late counts a duplicate key once', () => {
  const stream = createStream()
  stream.write('{"a": {"x": 1, "x": 2, "y": 3, "y": "')
  expect(stream.field('a').size).toBe(2)
})

test('a listener that comes late hears the very next write', () => {
  const stream = createStream()
  stream.write('{"a": ["x')
  const listener = vi.fn()
  stream.field('a').subscribe(listener)
  stream.write('y')
  expect(listener).toHaveBeenCalledOnce()
})

test('a list hears each piece of a string in it, whether or not that string is watched', () => {
  const stream = createStream()
  stream.write('{"a": ["')
  const heard = []
  const leave = stream.field('a.0').subscribe(() => heard.push('string'))
  stream.field('a').subscribe(() => heard.push('list'))
  stream.write('x')
  stream.write('y')
  leave()
  stream.write('z')
  expect(heard).toEqual(['string', 'list', 'string', 'list', 'list'])
})

test('a snapshot has all of a string that was read alone since the last', () => {
  const stream = createStream()
  stream.write('{"a": ["x')
  const first = stream.value
  for (const piece of 'yz') {
    stream.write(piece)
    expect(stream.field('a.0').value).toMatch(RegExp(`${piece}$`))
  }
  expect([first, stream.value]).toEqual([{ a: ['x'] }, { a: ['xyz'] }])
})

test('every spelling of a path gives the same field', () => {
  const stream = play(['{"a": [{"b.c": 1}], "7": 2}'])
  const field = stream.field(['a', 0, 'b.c'])
  expect(stream.field('a.0').field(['b.c'])).toBe(field)
  expect(stream.field(['a', '0', 'b.c'])).toBe(field)
  expect([field.path, field.value, stream.field('7').value]).toEqual([['a', 0, 'b.c'], 1, 2])
})

test.each(['constructor', '__proto__', 'a.length', 'a.0.length'])('%s is no member', (path) => {
  expect(play(['{"a": ["x"]}']).field(path)).toMatchObject({ status: 'absent', value: undefined })
})

test('done() is the same promise each time', () => {
  const field = createStream().field('a')
  expect(field.done()).toBe(field.done())
})

test('a listener may leave, subscribe or write while it is called', () => {
  const stream = createStream()
  const field = stream.field('a')
  const [skipped, late] = [vi.fn(), vi.fn()]
  const leave = field.subscribe(() => {
    leave()
    skip()
    field.subscribe(late)
    stream.write('y"}')
  })
  const skip = field.subscribe(skipped)
  stream.write('{"a": "x')
  expect([skipped.mock.calls.length, late.mock.calls.length, field.value]).toEqual([0, 1, 'xy'])
})

describe('a duplicate key', () => {
  test('wins, though a done() that has resolved stays resolved', async () => {
    const stream = createStream()
    const first = stream.field('a').done()
    stream.write('{"a": "x",')
    stream.write('"a": "y"}')
    stream.end()
    expect([await first, await stream.done(), stream.size]).toEqual(['x', { a: 'y' }, 1])
    expect(stream.field('a').value).toBe('y')
  })

  test.each([
    ['deltas', '{"a": "x', '", "a": "y"}'],
    ['items', '{"a": ["x",', '1], "a": ["y", "z", "w"]}'],
  ])('rejects an open %s()', async (method, before, after) => {
    const stream = createStream()
    const parts = stream.field('a')[method]()[Symbol.asyncIterator]()
    stream.write(before)
    expect((await parts.next()).value).toBe('x')
    stream.write(after)
    await expect(parts.next()).rejects.toMatchObject({ code: 'syntax', path: ['a'] })
  })

  test.each([
    ['deltas', '{"a": "xy', '", "a": "xyz"}', ['xy', 'z']],
    ['items', '{"a": [{"n": 1},', '2], "a": [{"n": 1}, 3]}', [{ n: 1 }, 3]],
  ])('lets %s() go on if what it gave is written again', async (method, before, after, parts) => {
    const stream = createStream()
    const iterator = stream.field('a')[method]()
    stream.write(before)
    const { value } = await iterator.next()
    stream.write(after)
    expect([value, ...(await collect(iterator))]).toEqual(parts)
  })

  test.each([
    ['deltas', '{"a": "xy', '", "a": "x"}'],
    ['items', '{"a": [1,', '2], "a": []}'],
  ])('rejects %s() if less is written the second time', async (method, before, after) => {
    const stream = createStream()
    const iterator = stream.field('a')[method]()
    stream.write(before)
    await iterator.next()
    stream.write(after)
    await expect(iterator.next()).rejects.toMatchObject({ code: 'syntax' })
  })

  test('does not trouble a reader that came after it', async () => {
    const stream = play(['{"a": "x", "a": "y"}'])
    expect(await collect(stream.field('a').deltas())).toEqual(['y'])
  })
})

describe('abort', () => {
  test('keeps what arrived, rejects what waits, and ignores what follows', async () => {
    const stream = createStream()
    const waiting = [stream.done(), collect(stream), collect(stream.field('b').deltas())]
    stream.write('{"a": 1, "b": "x')
    stream.abort('enough')
    stream.write('y"}')
    stream.end()
    expect(stream.error).toBeInstanceOf(StreamError)
    expect(stream.error).toMatchObject({ code: 'aborted', cause: 'enough' })
    expect(stream.value).toEqual({ a: 1, b: 'x' })
    const statuses = ['a', 'b', 'c'].map((key) => stream.field(key).status)
    expect(statuses).toEqual(['complete', 'interrupted', 'interrupted'])
    await Promise.all(waiting.map((promise) => expect(promise).rejects.toBe(stream.error)))
  })

  test('follows a signal, also one that has already fired', () => {
    const controller = new AbortController()
    const { signal } = controller
    const early = createStream({ signal })
    controller.abort()
    expect([early.error.code, createStream({ signal }).error.code]).toEqual(['aborted', 'aborted'])
  })

  test('changes nothing once the stream is complete', () => {
    const stream = play(['{}'])
    stream.abort()
    expect([stream.status, stream.error]).toEqual(['complete', undefined])
  })
})

test('items() finds none in an object', async () => {
  expect(await collect(play(['{"a": 1}']).items())).toEqual([])
})

test('the last resort does not disturb an open items()', async () => {
  const stream = createStream()
  const items = collect(stream.field('list').items())
  for (const char of '{"list": ["a", "b", "c" + "d"]}') {
    stream.write(char)
    await new Promise(setImmediate)
  }
  stream.end()
  expect([await stream.done(), stream.repairs.at(-1).kind]).toEqual([
    { list: ['a', 'b', 'cd'] },
    'jsonrepair',
  ])
  expect(await items).toEqual(['a', 'b', 'cd'])
})

test('JSON.stringify and console.log show what a field holds, and none of its workings', () => {
  const stream = createStream()
  stream.write('{"a": ["x')
  const summary = { fieldstream: 'field', path: ['a'], status: 'streaming', value: ['x'] }
  expect(JSON.parse(JSON.stringify(stream.field('a')))).toEqual(summary)
  expect(inspect(stream.field('a'))).toBe(inspect(summary))
  expect(JSON.parse(JSON.stringify(stream)).value).toEqual({ a: ['x'] })
})
