import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { play } from '../testing/chunking.ts'

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8')
const rows = [
  ...read('../../../../docs/repair.md').matchAll(
    /^\| `([\w-]+)` \| (`+) ?(.+?) ?\2([, ].*)\| (.+) \|$/gm,
  ),
].map(([, kind, , text, remark, result]) => ({
  kind,
  text: text.replace('⏎', '\n').replace('⍽', '\u00a0'),
  schema: remark.includes('wants a list') ? z.array(z.any()) : undefined,
  result,
}))
const repairs = rows.filter(({ result }) => result[0] === '`')

test('the manual has an example of each kind of repair', () => {
  const kinds = read('repair.ts').match(/(?<=\| ')[\w-]+/g)
  // The page on schemas has the examples of `coerce`.
  expect(new Set([...repairs.map(({ kind }) => kind), 'coerce'])).toEqual(new Set(kinds))
})

test.each(repairs)('$kind: $text', ({ kind, text, schema, result }) => {
  const stream = play([text], { schema })
  expect([stream.error, stream.value]).toEqual([undefined, JSON.parse(result.slice(1, -1))])
  expect(stream.repairs.map(({ kind }) => kind)).toContain(kind)
})

test.each(rows.filter((row) => !repairs.includes(row)))(
  '$kind: $text',
  ({ kind, text, schema }) => {
    expect(play([text], { schema }).error.code).toBe(kind)
  },
)
