import { render } from '@testing-library/react'
import { createStream } from 'fieldstream'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { StreamingField } from '../index.ts'
import { finish, frame, write } from '../testing/frames.ts'

function setUp(props = {}, options = {}) {
  const stream = createStream(options)
  const { container } = render(<StreamingField from={stream} path="a" {...props} />)
  return { stream, element: container.firstElementChild as HTMLElement }
}

test('shows the placeholder until there is something to show', async () => {
  const { stream, element } = setUp({ placeholder: '…', as: 'h1' })
  expect([element.tagName, element.textContent]).toEqual(['H1', '…'])
  await write(stream, '{"a":"')
  expect(element.textContent).toBe('…')
  await write(stream, 'So')
  expect(element.textContent).toBe('So')
})

test.each([
  ['0', '0'],
  ['false', 'false'],
  ['null', ''],
  ['""', ''],
  ['{"b":[1]}', '{"b":[1]}'],
])('shows %s as "%s"', async (json, text) => {
  const { stream, element } = setUp({ placeholder: '…', fallback: '?' })
  await finish(stream, `{"a":${json}}`)
  expect(element.textContent).toBe(text)
})

test("shows the schema's placeholder when it has none of its own", () => {
  const schema = z.object({ a: z.string().default('Untitled') })
  expect(setUp({}, { schema, placeholders: true }).element.textContent).toBe('Untitled')
})

describe.each([
  ['invalid', '{"a":"No"}', 'No'],
  ['absent', '{}', ''],
  ['interrupted', '{"a":"Sou', 'Sou'],
])('a field that ends %s', (status, text, kept) => {
  const schema = z.object({ a: z.string().min(3).optional() })
  test.each([
    ['what arrived, with no fallback', undefined, kept],
    ['its fallback', '?', '?'],
    ['nothing, if the fallback is null', null, ''],
    ['what its fallback function makes', (state) => state.status, status],
  ])('shows %s', async (_, fallback, expected) => {
    const { stream, element } = setUp({ fallback, placeholder: '…' }, { schema })
    await finish(stream, text)
    expect([element.dataset.status, element.textContent]).toEqual([status, expected])
  })
})

test('calls its render function once for each change of its own field', async () => {
  const children = vi.fn((value, { status }) => <b>{`${value} ${status}`}</b>)
  const { stream, element } = setUp({ children })
  for (const text of ['{"b":"x', 'y","a":"So', 'up","c":"', 'z']) await write(stream, text)
  expect(children.mock.calls.map(([value]) => value)).toEqual(['So', 'Soup'])
  expect(element.innerHTML).toBe('<b>Soup complete</b>')
})

describe('smooth', () => {
  async function watch(element, frames: number) {
    const shown = []
    for (let count = 0; count < frames; count++) {
      await frame()
      shown.push(element.textContent)
    }
    return shown
  }

  test('lets a burst out evenly, and then rests', async () => {
    const { stream, element } = setUp({ smooth: true })
    stream.write(`{"a":"${'x'.repeat(100)}`)
    const lengths = (await watch(element, 20)).map((text) => text.length)
    expect(lengths).toEqual(Array.from({ length: 20 }, (_, index) => 5 * (index + 1)))
    expect(vi.getTimerCount()).toBe(0)
  })

  test('catches up at the end, and is busy until it has', async () => {
    const { stream, element } = setUp({ smooth: true })
    await finish(stream, `{"a":"${'x'.repeat(600)}"}`)
    expect([element.dataset.status, element.textContent.length]).toEqual(['streaming', 100])
    await watch(element, 5)
    expect([element.dataset.status, element.textContent.length]).toEqual(['complete', 600])
  })

  test('shows whole graphemes, even those that arrive in pieces', async () => {
    const graphemes = ['👨‍👩‍👧‍👦', '🇧🇷', '🇯🇵', 'e\u0301', '👍🏽', '각', '!']
    const text = graphemes.join('')
    const { stream, element } = setUp({ smooth: true })
    stream.write('{"a":"')
    const shown = []
    for (const unit of text.split('')) {
      stream.write(unit)
      shown.push(...(await watch(element, 3)))
    }
    shown.push(...(await watch(element, 20)))
    const prefixes = [...graphemes.keys()].map((count) => graphemes.slice(0, count).join(''))
    expect([...new Set(shown)]).toEqual([...prefixes, text])
  })

  test('shows at once what was there before it mounted, numbers, and replaced text', async () => {
    const stream = createStream()
    stream.write('{"a":"Already here')
    const { container } = render(<StreamingField from={stream} path="a" smooth />)
    expect(container.textContent).toBe('Already here')
    await write(stream, '","a":"Something else')
    expect(container.textContent).toBe('Something else')
    await write(stream, '","a":1234,')
    expect(container.textContent).toBe('1234')
  })

  test.each([
    ['in a hidden tab', () => vi.spyOn(document, 'hidden', 'get').mockReturnValue(true)],
    ['under reduced motion', () => vi.stubGlobal('matchMedia', () => ({ matches: true }))],
  ])('does not animate %s', async (_, arrange) => {
    arrange()
    const { stream, element } = setUp({ smooth: true })
    await write(stream, '{"a":"All at once')
    expect(element.textContent).toBe('All at once')
  })
})
