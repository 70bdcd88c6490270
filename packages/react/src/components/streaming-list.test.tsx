import { render } from '@testing-library/react'
import { createStream } from 'fieldstream'
import { forwardRef } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { StreamingField, StreamingList, useStreamedField } from '../index.ts'
import { finish, write } from '../testing/frames.ts'
import { renderCounter } from '../testing/renders.ts'

const schema = z.object({ tags: z.array(z.string()).optional() })

const tags = (stream, prefix = '') => (
  <StreamingList from={stream} path="tags" as="ul" placeholder="…" empty="None" fallback="Failed">
    {(tag) => (
      <StreamingField from={tag} as="li" fallback="?">
        {(text) => prefix + text}
      </StreamingField>
    )}
  </StreamingList>
)
const items = (container) => [...container.querySelectorAll('ul > li')].map((li) => li.textContent)

test.each([
  ['{"tags":[]}', ['None']],
  ['{}', ['None']],
  ['{"tags":[', ['Failed']],
  ['{"tags":{"a":"b"}}', ['Failed']],
  ['{"tags":["a","b"', ['a', 'b']],
  ['{"tags":["a",{},"c"]}', ['a', '?', 'c']],
  ['{"tags":["a","b"],"tags":["c"]}', ['c']],
])('goes from its placeholder through %s to %j', async (text, expected) => {
  const stream = createStream({ schema })
  const { container } = render(tags(stream))
  expect(items(container)).toEqual(['…'])
  for (const character of text) await write(stream, character)
  await finish(stream)
  expect(items(container)).toEqual(expected)
})

test('keeps its elements, and follows a new row function', async () => {
  const stream = createStream({ schema })
  const { container, rerender } = render(tags(stream))
  await write(stream, '{"tags":["a')
  const first = container.querySelector('li')
  await write(stream, '","b"')
  rerender(tags(stream, '#'))
  expect(items(container)).toEqual(['#a', '#b'])
  expect(container.querySelector('li')).toBe(first)
})

test('with 2,000 rows, a token renders one component and a new row renders no old one', async () => {
  const { count, take } = renderCounter()
  const stream = createStream({ schema })
  const List = forwardRef(({ children }, _ref) => {
    count('list')
    return children
  })
  function Tag({ tag, index }) {
    count(`tag ${index}`)
    return <p>{useStreamedField(tag).value}</p>
  }
  stream.write(`{"tags":[${'"tag",'.repeat(1999)}"la`)
  const { container } = render(
    <StreamingList from={stream} path="tags" as={List}>
      {(tag, index) => {
        count(`row ${index}`)
        return <Tag tag={tag} index={index} />
      }}
    </StreamingList>,
  )
  take()
  await write(stream, 'st')
  expect(take()).toEqual({ 'tag 1999': 1 })
  await write(stream, '","new')
  // The last row renders once more, for its own change from streaming to complete.
  expect(take()).toEqual({ 'tag 1999': 1, list: 1, 'row 2000': 1, 'tag 2000': 1 })
  expect(container.childElementCount).toBe(2001)
})

test('names the mistake when its child is not a function', () => {
  expect(() => renderToString(<StreamingList from={createStream()}>text</StreamingList>)).toThrow(
    'must be a function',
  )
})

test.each([
  ['{}', ['new']],
  ['{"tags":[]}', ['None']],
  ['{"tags":["a","b"]}', ['a', 'b']],
  ['{"tags":7}', ['Failed']],
])("goes from the schema's default through %s to %j", async (text, expected) => {
  const schema = z.object({ tags: z.array(z.string()).default(['new']) })
  const stream = createStream({ schema, placeholders: true })
  const { container } = render(
    <StreamingList from={stream} path="tags" as="ul" empty="None" fallback="Failed">
      {(tag) => <StreamingField from={tag} as="li" />}
    </StreamingList>,
  )
  expect(items(container)).toEqual(['new'])
  await finish(stream, text)
  expect(items(container)).toEqual(expected)
})

test('long: every row is in a group, in order, and a new one renders no old one', async () => {
  const { count, take } = renderCounter()
  const stream = createStream({ schema })
  const { container } = render(
    <StreamingList from={stream} path="tags" as="ul" long placeholder="…">
      {(tag, index) => {
        count(`row ${index}`)
        return <StreamingField from={tag} as="li" />
      }}
    </StreamingList>,
  )
  expect(items(container)).toEqual(['…'])
  await write(stream, '{"tags":[')
  const shown = () => [...container.querySelectorAll('ul > div > li')].map((li) => li.textContent)
  const expected = []
  for (let index = 0; index < 100; index++) {
    await write(stream, `"${index}",`)
    expected.push(`${index}`)
    expect([shown(), take()]).toEqual([expected, { [`row ${index}`]: 1 }])
  }
  expect(container.firstElementChild.childElementCount).toBe(3)

  await finish(stream, '"end"],"tags":["again"]}')
  expect(shown()).toEqual(['again'])
})
