import * as v from 'valibot'
import { describe, expectTypeOf, test } from 'vitest'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { z as z3 } from 'zod/v3'
import {
  createStream,
  type Field,
  type FieldOf,
  type FieldPath,
  parseStream,
  type Stream,
} from '../index.ts'

const schema = z.object({
  title: z.string(),
  servings: z.number(),
  note: z.string().optional(),
  author: z.object({ name: z.string() }).nullable(),
  steps: z.array(z.object({ text: z.string(), minutes: z.string().transform(Number) })),
  level: z.enum(['easy', 'hard']).default('easy'),
  stock: z.record(z.string(), z.number()),
  range: z.tuple([z.number(), z.string()]),
  media: z.discriminatedUnion('type', [
    z.object({ type: z.literal('image'), url: z.url() }),
    z.object({ type: z.literal('quote'), words: z.string() }),
  ]),
  'a.b': z.boolean(),
})
const stream = parseStream('', { schema })

describe('paths', () => {
  test('lead through every kind of member', () => {
    expectTypeOf(stream.field('title').done()).resolves.toEqualTypeOf<string>()
    expectTypeOf(stream.field('note').done()).resolves.toEqualTypeOf<string | undefined>()
    expectTypeOf(stream.field('author.name').done()).resolves.toEqualTypeOf<string | undefined>()
    expectTypeOf(stream.field('steps.0.text').done()).resolves.toEqualTypeOf<string>()
    expectTypeOf(stream.field('stock.salt').done()).resolves.toEqualTypeOf<number>()
    expectTypeOf(stream.field('range.1').done()).resolves.toEqualTypeOf<string>()
    expectTypeOf(stream.field('media.url').done()).resolves.toEqualTypeOf<string | undefined>()
    expectTypeOf(stream.field('media.type').done()).resolves.toEqualTypeOf<'image' | 'quote'>()
    expectTypeOf(stream.field(['a.b']).done()).resolves.toEqualTypeOf<boolean>()
  })

  test('take a variable index, and go on from any field', () => {
    const i: number = 1
    expectTypeOf(stream.field(['steps', i, 'text']).done()).resolves.toEqualTypeOf<string>()
    expectTypeOf(stream.field(`steps.${i}.text`).done()).resolves.toEqualTypeOf<string>()
    const step = stream.field('steps').field(i)
    expectTypeOf(step.field('text').done()).resolves.toEqualTypeOf<string>()
  })

  test('do not compile with a typo', () => {
    // @ts-expect-error
    stream.field('titel')
    // @ts-expect-error
    stream.field('steps.0.txt')
    // @ts-expect-error
    stream.field(['steps', 'text'])
    // @ts-expect-error
    stream.field('range.2')
    // @ts-expect-error
    stream.field('title.length')
  })

  test('are offered to an editor one step at a time', () => {
    type Offered<P> = FieldPath<typeof stream, P>
    expectTypeOf<Offered<'steps.0.'>>().toEqualTypeOf<'steps.0.text' | 'steps.0.minutes'>()
    expectTypeOf<Offered<'media.'>>().toEqualTypeOf<'media.type' | 'media.url' | 'media.words'>()
  })
})

test('complete narrows the value', () => {
  const step = stream.field('steps.0')
  expectTypeOf(step.value?.text).toEqualTypeOf<string | undefined>()
  // @ts-expect-error
  step.value?.text.length
  if (step.status === 'complete') {
    expectTypeOf(step.value).toEqualTypeOf<{ text: string; minutes: string }>()
  }
  if (stream.status === 'complete') expectTypeOf(stream.value.title).toEqualTypeOf<string>()
})

test("done() and items() give the schema's output", () => {
  expectTypeOf(stream.done()).resolves.toEqualTypeOf<z.output<typeof schema>>()
  expectTypeOf(stream.field('level').done()).resolves.toEqualTypeOf<'easy' | 'hard'>()
  expectTypeOf(stream.field('steps').items()).toEqualTypeOf<
    AsyncIterable<{ text: string; minutes: number }>
  >()
})

test('deltas() needs a string, and items() an array', () => {
  expectTypeOf(stream.field('note').deltas()).toEqualTypeOf<AsyncIterable<string>>()
  // @ts-expect-error
  stream.field('servings').deltas()
  // @ts-expect-error
  stream.field('title').items()
})

test('with no schema, any path is allowed and values are unknown', () => {
  const field = createStream().field('any.0.thing')
  expectTypeOf(field.value).toBeUnknown()
  expectTypeOf(field.done()).resolves.toBeUnknown()
  expectTypeOf(field.items()).toEqualTypeOf<AsyncIterable<unknown>>()
  expectTypeOf(field.deltas()).toEqualTypeOf<AsyncIterable<string>>()
})

test('a schema may be recursive', () => {
  const node = z.object({
    name: z.string(),
    get children() {
      return z.array(node)
    },
  })
  const tree = createStream({ schema: node })
  const name = tree.field('children.0.children.1.children.2.name')
  expectTypeOf(name.done()).resolves.toEqualTypeOf<string>()
  // @ts-expect-error
  tree.field('children.0.children.1.nam')
})

test('a schema may have 200 fields', () => {
  type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9
  const shape = {} as Record<`f${0 | 1}${Digit}${Digit}`, typeof schema>
  const wide = createStream({ schema: z.object(shape), placeholders: true })
  expectTypeOf(wide.field('f199.steps.3.minutes').done()).resolves.toEqualTypeOf<number>()
  expectTypeOf(wide.value.f042.title).toEqualTypeOf<string>()
  // @ts-expect-error
  wide.field('f200')
})

test('placeholders are present in the type, and nothing else is', () => {
  const { value } = createStream({ schema, placeholders: true })
  expectTypeOf(value.title).toEqualTypeOf<string>()
  expectTypeOf(value.level).toEqualTypeOf<'easy' | 'hard'>()
  expectTypeOf(value.steps.length).toEqualTypeOf<number>()
  expectTypeOf(value.servings).toEqualTypeOf<number | undefined>()
  const shapeless = createStream({ schema: v.object({ a: v.string() }), placeholders: true })
  // @ts-expect-error
  shapeless.value?.a.length
})

test('only zod 4 transforms a field by itself', () => {
  const toNumber = mini.pipe(mini.string(), mini.transform(Number))
  const own = createStream({ schema: mini.object({ n: toNumber }) })
  expectTypeOf(own.field('n').done()).resolves.toEqualTypeOf<number>()

  const whole = createStream({ schema: z3.array(z3.string().transform(Number)) })
  expectTypeOf(whole.done()).resolves.toEqualTypeOf<number[]>()
  expectTypeOf(whole.field(0).done()).resolves.toEqualTypeOf<string>()
  expectTypeOf(whole.items()).toEqualTypeOf<AsyncIterable<string>>()
})

test('a field or a stream can be named by its JSON type', () => {
  stream.field('title') satisfies Field<string>
  createStream({ schema: v.object({ a: v.string() }) }) satisfies Stream<{ a: string }>
})

test('an item of a list that may be missing is an item like any other', () => {
  const node = z.object({
    name: z.string(),
    tags: z.array(z.string()).nullable(),
    get children() {
      return z.array(node).optional()
    },
  })
  const visit = (field: FieldOf<typeof node>): void => {
    field.field('tags').field(0) satisfies Field<string>
    expectTypeOf(field.field('tags.0').value).toEqualTypeOf<string | undefined>()
    visit(field.field('children').field(0))
    visit(field.field('children.0.children.1'))
  }
  visit(createStream({ schema: node }))
})

test('FieldOf types a prop from a schema, transforms included', () => {
  const step = z.object({ minutes: z.string().transform(Number), note: z.string().default('') })
  const recipe = z.object({ steps: z.array(step) })
  const prop: FieldOf<typeof step> = createStream({ schema: recipe }).field('steps.0')
  expectTypeOf(prop.field('minutes').done()).resolves.toEqualTypeOf<number>()
  createStream({ schema: recipe, placeholders: true }).field('steps.0') satisfies typeof prop
  // @ts-expect-error
  createStream({ schema: recipe }).field('steps') satisfies typeof prop

  const minutes = v.object({ minutes: v.pipe(v.string(), v.transform(Number)) })
  const asSent: FieldOf<typeof minutes> = createStream({ schema: v.array(minutes) }).field(0)
  expectTypeOf(asSent.field('minutes').done()).resolves.toEqualTypeOf<string>()
})
