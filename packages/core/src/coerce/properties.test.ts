import fc from 'fast-check'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { createStream } from '../index.ts'
import { cut, grows, outcomeOf, play } from '../testing/chunking.ts'
import { sizes } from '../testing/documents.ts'
import { SEEDED } from '../testing/seeded.ts'

// Keys and texts that tempt each rule: wrappers' names, and strings that look like other things.
const key = fc.constantFrom('input', 'items', 'value', 'dueDate', 'label', 'n')
const text = fc.constantFrom('42', '1.10', 'True', 'Calm', 'calm', 'null', '', 'a b')
const leaves = [
  [z.string(), text],
  [z.number(), fc.integer({ min: -99, max: 99 })],
  [z.boolean(), fc.boolean()],
  [z.enum(['calm', 'in_review']), fc.constantFrom('calm', 'in_review')],
]

const objectOf = (members) => [
  z.object(
    Object.fromEntries(
      members.map(([key, [schema], isOptional]) => [key, isOptional ? schema.optional() : schema]),
    ),
  ),
  fc.record(Object.fromEntries(members.map(([key, [, value]]) => [key, value])), {
    requiredKeys: members.flatMap(([key, , isOptional]) => (isOptional ? [] : key)),
    noNullPrototype: true,
  }),
]

/** A schema, with an arbitrary of the values that it accepts. */
const { container } = fc.letrec((tie) => ({
  members: fc.uniqueArray(fc.tuple(key, tie('any'), fc.boolean()), {
    minLength: 1,
    maxLength: 3,
    selector: ([key]) => key,
  }),
  object: tie('members').map(objectOf),
  list: tie('any').map(([schema, value]) => [z.array(schema), fc.array(value, { maxLength: 3 })]),
  record: tie('any').map(([schema, value]) => [
    z.record(z.string(), schema),
    fc.dictionary(key, value, { maxKeys: 2, noNullPrototype: true }),
  ]),
  nullable: tie('any').map(([schema, value]) => [schema.nullable(), fc.option(value)]),
  union: fc
    .tuple(tie('any'), tie('any'))
    .map(([a, b]) => [z.union([a[0], b[0]]), fc.oneof(a[1], b[1])]),
  tagged: fc.tuple(tie('members'), tie('members'), fc.boolean()).map(([a, b, isTagFirst]) => {
    const branches = [a, b].map((members, i) => {
      const tag = ['kind', [z.literal(`k${i}`), fc.constant(`k${i}`)], false]
      return objectOf(isTagFirst ? [tag, ...members] : [...members, tag])
    })
    return [
      z.discriminatedUnion(
        'kind',
        branches.map(([schema]) => schema),
      ),
      fc.oneof(...branches.map(([, value]) => value)),
    ]
  }),
  container: fc.oneof(tie('object'), tie('list'), tie('tagged')),
  any: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...leaves),
    tie('object'),
    tie('list'),
    tie('record'),
    tie('nullable'),
    tie('union'),
    tie('tagged'),
  ),
}))
const valid = container.chain(([schema, value]) => fc.tuple(fc.constant(schema), value))

test('a value that the schema accepts whole is never changed, and only grows', () => {
  const property = fc.property(valid, sizes, ([schema, value], sizes) => {
    const stream = createStream({ schema, coerce: true })
    for (const chunk of cut(JSON.stringify(value), sizes)) {
      stream.write(chunk)
      expect(grows(stream.value, value)).toBe(true)
    }
    stream.end()
    expect([stream.error, stream.value, stream.repairs]).toEqual([undefined, value, []])
  })
  fc.assert(property, SEEDED)
})

/** `value` with faults of the kinds that are coerced, wherever `next()` picks one. */
function spoil(value, next) {
  const pick = next()
  if (pick === 0) return [spoil(value, next)]
  if (pick === 1) return { input: spoil(value, next) }
  if (Array.isArray(value))
    return pick === 2 ? (value[0] ?? null) : value.map((item) => spoil(item, next))
  if (!value || typeof value !== 'object') return pick < 5 ? `${value}`.toUpperCase() : value
  const entries = Object.entries(value).map(([key, member]) => [
    next() < 3 ? key.toUpperCase() : key,
    spoil(member, next),
  ])
  return Object.fromEntries(pick === 2 ? [...entries, ['label', null]] : entries)
}

test('whatever is spoiled, the outcome does not depend on the chunks or on who watches', () => {
  const picks = fc.array(fc.nat(11), { minLength: 1 })
  const property = fc.property(
    valid,
    picks,
    sizes,
    fc.nat(),
    ([schema, value], picks, sizes, at) => {
      let turn = 0
      const whole = JSON.stringify(spoil(value, () => picks[turn++] ?? 11))
      for (const text of [whole, whole.slice(0, at % whole.length)]) {
        const stream = createStream({ schema, coerce: true })
        const handedOut = []
        stream.subscribe(() => handedOut.push([stream.value, JSON.stringify(stream.value)]))
        for (const chunk of cut(text, sizes)) stream.write(chunk)
        stream.end()
        expect(outcomeOf(stream)).toEqual(outcomeOf(play([text], { schema, coerce: true })))
        expect(stream.error?.cause).toBeUndefined()
        for (const [snapshot, json] of handedOut) expect(JSON.stringify(snapshot)).toBe(json)
        if (text === whole && !stream.error && !stream.repairs.length) {
          expect(stream.value).toEqual(play([text], { schema }).value)
        }
      }
    },
  )
  fc.assert(property, SEEDED)
})
