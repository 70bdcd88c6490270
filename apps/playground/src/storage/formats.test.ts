// The fixtures are what format 1 wrote. They never change: every later release must open them.
import { readFileSync } from 'node:fs'
import { deflateSync } from 'node:zlib'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { loadHistory, saveHistory } from '../chat/history.ts'
import { readLink, writeLink } from './link.ts'
import { Shelf } from './shelf.ts'
import { savedWork } from './work.ts'

const fixture = (name) =>
  readFileSync(new URL(`fixtures/${name}.txt`, import.meta.url), 'utf8').trim()
const linkTo = (text) => `#share=${deflateSync(text).toString('base64url')}`

const WORK = {
  schema: 'z.object({ title: z.string(), n: z.int() })',
  output: '{"title": "Crème 🍮", "n": 3}',
  part: 0,
  faults: ['fence'],
  isReversed: true,
  pace: { chunk: 4, speed: 500 },
  choice: 0,
  coerces: false,
  playsTurn: false,
}

const stored = new Map()
beforeEach(() => {
  stored.clear()
  vi.stubGlobal('addEventListener', () => {})
  vi.stubGlobal('removeEventListener', () => {})
  vi.stubGlobal('localStorage', {
    getItem: (key) => stored.get(key) ?? null,
    setItem: (key, text) => stored.set(key, text),
    removeItem: (key) => stored.delete(key),
  })
})

describe('links', () => {
  test('format 1 opens', async () => {
    expect(await readLink(fixture('link-1'))).toEqual({ data: WORK })
  })

  test('carry the work and nothing about trust', async () => {
    const work = { ...WORK, choice: 2, coerces: true, playsTurn: true }
    expect(await readLink(await writeLink({ ...work, hold: 'hang' }))).toEqual({ data: work })
  })

  test.each([
    [fixture('link-1').slice(0, -20), 'Was it copied whole?'],
    ['#share=%%%', 'damaged'],
    [linkTo('{"version":1}'), 'damaged'],
    [linkTo('{"version":3}'), 'newer playground'],
    [linkTo(' '.repeat(17_000_000)), 'more than the playground can open'],
  ])('a bad one says why: %#', async (hash, words) => {
    expect((await readLink(hash)).trouble).toContain(words)
  })
})

describe('saved work', () => {
  test('format 1 opens', () => {
    expect(savedWork.read(fixture('work-1'))).toEqual({ data: WORK })
  })

  test('code that format 1 held back is still held', () => {
    const held = JSON.stringify({ ...JSON.parse(fixture('work-1')), hold: 'link' })
    expect(savedWork.read(held)).toEqual({ data: { ...WORK, hold: 'link' } })
  })

  test.each([
    ['{"version":1,"sch', 'damaged'],
    ['null', 'damaged'],
    ['{"version":3}', 'newer playground'],
  ])('%s is kept until it is discarded', (text, words) => {
    stored.set('key', text)
    const shelf = new Shelf('key', savedWork)
    shelf.save(WORK)
    expect(shelf.trouble).toEqual({ message: expect.stringContaining(words), unread: text })
    expect(stored.get('key')).toBe(text)
    shelf.discard()
    expect([shelf.load(), shelf.trouble]).toEqual([WORK, undefined])
  })

  test('full storage is reported', () => {
    localStorage.setItem = () => {
      throw new DOMException('full', 'QuotaExceededError')
    }
    const shelf = new Shelf('key', savedWork)
    shelf.save(WORK)
    expect(shelf.trouble.message).toContain('storage is full')
  })
})

test('chat history in format 1 opens, and is saved again as it was', async () => {
  stored.set('fieldstream.chat', fixture('chat-1'))
  const turns = await loadHistory()
  expect(
    turns.map(({ question, stream }) => [question, stream.value.text, stream.error?.code]),
  ).toEqual([
    ['Tea?', 'Yes.', undefined],
    ['Coffee?', 'Perh', 'provider'],
    ['Water?', 'Alw', 'aborted'],
  ])
  stored.clear()
  saveHistory(turns)
  expect(stored.get('fieldstream.chat')).toBe(fixture('chat-1'))
})
