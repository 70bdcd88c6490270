import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { collect, cut } from '../testing/chunking.ts'
import { sizes } from '../testing/documents.ts'
import { IMPORTS } from '../testing/imports.ts'
import { SEEDED } from '../testing/seeded.ts'

const item = z.number().min(0)
const list = z.array(item)
/** Ways to hold `list` under the key `list`, some of which pass whatever it holds. */
const holders = fc.constantFrom(
  z.object({ list }),
  z.object({ list: list.catch([]) }),
  z.object({ list }).catch({ list: [] }),
  z.union([z.object({ list: list.catch([]) }), z.object({ other: z.string().optional() })]),
  z.discriminatedUnion('kind', [
    z.object({ list, kind: z.literal('a') }),
    z.object({ kind: z.literal('b') }),
  ]),
  z.union(
    ['b', 'a'].map(
      (
        (base) => (kind) =>
          base.and(z.object({ kind: z.literal(kind) }))
      )(z.object({ list })),
    ),
  ),
)
const values = fc.array(fc.oneof(fc.integer({ min: -3, max: 9 }), fc.constantFrom('x', null, [])))

describe.each(IMPORTS)('the %s import', (_, { createStream, play }) => {
  test('no field hands out what failed its schema, however and whenever it is read', async () => {
    const property = fc.asyncProperty(holders, values, sizes, async (schema, values, sizes) => {
      const text = JSON.stringify({ kind: 'a', list: values })
      const passes = values.map((value) => item.safeParse(value).success)
      const read = async (stream) => ({
        items: await collect(stream.field('list').items({ skipInvalid: true })),
        done: await Promise.all(
          values.map((_, i) =>
            stream
              .field(['list', i])
              .done()
              .then(
                () => true,
                () => false,
              ),
          ),
        ),
      })
      const expected = { items: values.filter((_, i) => passes[i]), done: passes }

      const stream = createStream({ schema })
      const early = read(stream)
      for (const chunk of cut(text, sizes)) {
        stream.write(chunk)
        await null
      }
      stream.end()
      expect(await early).toEqual(expected)
      expect(await read(play([text], { schema }))).toEqual(expected)
      const statuses = values.map((_, i) => stream.field(['list', i]).status)
      expect(statuses).toEqual(passes.map((passed) => (passed ? 'complete' : 'invalid')))
    })
    await fc.assert(property, SEEDED)
  })

  test('an asynchronous check under a fallback is waited for', async () => {
    const schema = z.array(z.string().refine(async (each) => each !== 'no')).catch([])
    const stream = play(['["ok", "no"]'], { schema })
    expect(await stream.done()).toEqual([])
    expect(await collect(stream.items({ skipInvalid: true }))).toEqual(['ok'])
  })
})
