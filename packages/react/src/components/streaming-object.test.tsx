import { render, screen } from '@testing-library/react'
import { createStream } from 'fieldstream'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { StreamingField, StreamingObject } from '../index.ts'
import { finish, write } from '../testing/frames.ts'
import { recipe } from '../testing/model.ts'
import { renderCounter } from '../testing/renders.ts'

function setUp(schema?: z.ZodType, props = {}) {
  const stream = createStream({ schema })
  const { container } = render(<StreamingObject from={stream} {...props} />)
  const texts = () =>
    [...container.querySelectorAll('dt, [data-fieldstream=field]')].map((node) => node.textContent)
  return { stream, container, texts }
}

test('labels required members ahead of the text, and optional ones as they come', async () => {
  const { stream, texts } = setUp(
    z.object({
      fullName: z.string(),
      age: z.number().meta({ title: 'Years' }),
      nickname: z.string().optional(),
      note: z.string().optional(),
    }),
  )
  expect(texts()).toEqual(['Full name', '', 'Years', ''])
  await write(stream, '{"note":"Hi","fullName":"Ad')
  expect(texts()).toEqual(['Full name', 'Ad', 'Years', '', 'Note', 'Hi'])
  await finish(stream, 'a","age":36}')
  expect(texts()).toEqual(['Full name', 'Ada', 'Years', '36', 'Note', 'Hi'])
})

test('draws any JSON with no schema, with its keys as written', async () => {
  const { stream, texts } = setUp()
  for (const character of '{"a.b":[1,{"__proto__":true}],"some_key":null,"":"x"}') {
    await write(stream, character)
  }
  expect(texts()).toEqual(['a.b', '1', '__proto__', 'true', 'some_key', '', '', 'x'])
})

test('draws nothing of a recursive member that is optional until it begins', async () => {
  const node = z.object({
    get next() {
      return node.optional()
    },
  })
  const { stream, texts } = setUp(node)
  expect(texts()).toEqual([])
  await finish(stream, '{"next":{}}')
  expect(texts()).toEqual(['Next'])
})

test('follows a recursive schema only as far as the text goes', async () => {
  const node = z.object({
    name: z.string(),
    get next() {
      return node.nullable()
    },
  })
  const { stream, texts } = setUp(node)
  expect(texts()).toEqual(['Name', '', 'Next', ''])
  await finish(stream, '{"name":"a","next":{"name":"b","next":null}}')
  expect(texts()).toEqual(['Name', 'a', 'Next', 'Name', 'b', 'Next', ''])
})

test('narrows a discriminated union once its tag has come', async () => {
  const { stream, texts } = setUp(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('text'), body: z.string() }),
      z.object({ kind: z.literal('link'), href: z.string() }),
    ]),
  )
  await write(stream, '{"kind":"link","hr')
  expect(texts()).toEqual(['Kind', 'link', 'Href', ''])
})

test('shows each issue once, beside what arrived', async () => {
  const { stream, container } = setUp(
    z.object({ name: z.string().min(3, 'Short'), tags: z.array(z.string()).min(1, 'Empty') }),
  )
  await finish(stream, '{"name":"Al","tags":[]}')
  expect([...container.querySelectorAll('dd')].map((dd) => dd.textContent)).toEqual([
    'AlShort',
    'Empty',
  ])
})

test('uses the most exact override, relative to its path', async () => {
  const as = (tag) => (field) => <StreamingField from={field} as={tag} />
  const { stream } = setUp(recipe, {
    path: 'steps',
    overrides: { '*.text': as('h3'), '0.text': as('h2') },
  })
  await write(stream, '{"steps":[{"text":"Chop"},{"text":"Boil')
  expect(screen.getAllByRole('heading').map((h) => h.tagName + h.textContent)).toEqual([
    'H2Chop',
    'H3Boil',
  ])
})

test('a token renders its own leaf alone', async () => {
  const { count, take } = renderCounter()
  const counted = (field) => {
    count(`around ${field.path}`)
    return <StreamingField from={field}>{() => count(`${field.path}`)}</StreamingField>
  }
  const { stream } = setUp(recipe, { overrides: { title: counted, 'steps.*.text': counted } })
  await write(stream, '{"title":"Soup","steps":[{"text":"Chop"},{"text":"B')
  take()
  await write(stream, 'oil')
  expect(take()).toEqual({ 'steps,1,text': 1 })
})

test('follows a required member that holds itself only as far as the text goes', async () => {
  const a = z.object({
    get b() {
      return z.object({ a })
    },
  })
  const { stream, texts } = setUp(a)
  expect(texts()).toEqual(['B', 'A', ''])
  await write(stream, '{"b":{"a":{')
  expect(texts()).toEqual(['B', 'A', 'B', ''])
})

test('does not take a repeated key for a schema that holds itself', () => {
  const { texts } = setUp(z.object({ a: z.object({ a: z.object({ a: z.string() }) }) }))
  expect(texts()).toEqual(['A', 'A', 'A', ''])
})

test("prints a group's issue once, and not under each member", async () => {
  const { stream, container } = setUp(
    z.object({ home: z.object({ a: z.string(), b: z.string() }, 'No') }),
  )
  await finish(stream, '{}')
  expect([...container.querySelectorAll('small')].map((node) => node.textContent)).toEqual(['No'])
})

test('members that share a titled schema are labelled by their keys', () => {
  const address = z.string().meta({ id: 'address', title: 'Address' })
  const name = z.string().meta({ title: 'Full name' })
  const { texts } = setUp(z.object({ name, billing: address, shipping: address }))
  expect(texts().filter(Boolean)).toEqual(['Full name', 'Billing', 'Shipping'])
})
