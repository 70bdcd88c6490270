import { describe, expect, test } from 'vitest'
import { parseStream } from '../index.ts'
import { cut, play, utf8 } from '../testing/chunking.ts'

const value = { a: 'é€🌻\ufffd', b: [1] }
const text = JSON.stringify(value, null, 1)
const utf16 = (text) => Buffer.from(text, 'utf16le')
const served = (body, charset) =>
  new Response(body, { headers: { 'content-type': `text/plain; charset=${charset}` } })
const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)))

describe.each([
  ['UTF-8', utf8],
  ['UTF-8 with a mark', (text) => utf8(`\ufeff${text}`)],
  ['UTF-16LE with a mark', (text) => utf16(`\ufeff${text}`)],
  ['UTF-16BE with a mark', (text) => utf16(`\ufeff${text}`).swap16()],
  ['UTF-16LE', utf16],
  ['UTF-16BE', (text) => utf16(text).swap16()],
])('%s', (_, encode) => {
  test.each(['\n', '\r\n', '\r'])('is read with %j line ends', async (end) => {
    const lines = text.replaceAll('\n', end)
    for (const size of [1, 2, 3, 999]) {
      const chunks = cut(encode(lines), [size])
      expect(play(chunks)).toMatchObject({ value, text: lines, repairs: [], status: 'complete' })
      expect(await parseStream(chunks).done()).toEqual(value)
    }
  })
})

test("a response's charset is honoured, unless a mark says otherwise", async () => {
  const latin = Buffer.from('"café"', 'latin1')
  expect(await parseStream(served(latin, 'ISO-8859-1')).done()).toBe('café')
  expect(await parseStream(served(bytesOf('"', [0x8e, 0x52], '"'), '"shift_jis"')).done()).toBe(
    '山',
  )
  expect(await parseStream(served(utf8('\ufeff"café"'), 'ISO-8859-1')).done()).toBe('café')
})

test('an unknown charset is named', async () => {
  const done = parseStream(served('{}', 'klingon')).done()
  await expect(done).rejects.toMatchObject({
    code: 'syntax',
    message: expect.stringContaining('klingon'),
  })
})

test('text and bytes keep their order', async () => {
  const chunks = ['[1', utf8('2'), '3]']
  expect([play(chunks).value, await parseStream(chunks).done()]).toEqual([[123], [123]])
})

test('a source of one byte is read', async () => {
  expect(play([utf8('7')]).value).toBe(7)
  expect(await parseStream(new Response('7')).done()).toBe(7)
})

test.each([[[0xe9]], [[0xff]], [[0xc0, 0x80]], [[0xed, 0xa0, 0x80]]])(
  'undecodable bytes %j are reported, and the text before them is kept',
  async (bad) => {
    for (const size of [1, 4, 999]) {
      const chunks = cut(bytesOf('{"a": "€', bad, '"}'), [size])
      const pulled = parseStream(chunks)
      await pulled.done().catch(() => {})
      for (const stream of [play(chunks), pulled]) {
        expect([stream.error.code, stream.value]).toEqual(['syntax', { a: '€' }])
        expect(stream.error.message).toContain('not text in utf-8')
      }
    }
  },
)

test.each(['{"a": "x', '12'])(
  'bytes that stop inside a character are cut off: %s',
  async (text) => {
    const bytes = bytesOf(text, [0xe2, 0x82])
    const error = {
      code: 'truncated',
      message: expect.stringContaining('inside a utf-8 character'),
    }
    expect(play([bytes])).toMatchObject({ text, error })
    await expect(parseStream(bytes).done()).rejects.toMatchObject(error)
  },
)
