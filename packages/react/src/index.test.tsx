import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { render, screen } from '@testing-library/react'
import axe from 'axe-core'
import { createStream } from 'fieldstream'
import { createRef, forwardRef, version } from 'react'
import { version as domVersion } from 'react-dom'
import { renderToString } from 'react-dom/server'
import { describe, expect, inject, test, vi } from 'vitest'
import { z } from 'zod'
import {
  StreamingField,
  StreamingForm,
  StreamingList,
  StreamingObject,
  StreamingTable,
  useStreamedObject,
} from './index.ts'
import { finish, frame, write } from './testing/frames.ts'

test('the tests run on the React that their project names', () => {
  expect([version, domVersion].map(Number.parseFloat).map(Math.floor)).toEqual([
    inject('reactMajor'),
    inject('reactMajor'),
  ])
})

test('the entry is a client module', () => {
  expect(readFileSync(join(import.meta.dirname, 'index.ts'), 'utf8')).toMatch(/^'use client'\n/)
})

const schema = z.object({
  rows: z.array(
    z.object({
      name: z.string().describe('As on the label'),
      size: z.enum(['S', 'L']),
      stocked: z.boolean(),
      price: z.number().min(0),
    }),
  ),
})

const components = {
  StreamingField: ['SPAN', (props) => <StreamingField path="rows.0.name" {...props} />],
  StreamingList: [
    'UL',
    (props) => (
      <StreamingList path="rows" as="ul" placeholder="Waiting" {...props}>
        {(row) => <StreamingField from={row} path="name" as="li" />}
      </StreamingList>
    ),
  ],
  StreamingTable: ['TABLE', (props) => <StreamingTable path="rows" caption="Stock" {...props} />],
  StreamingObject: ['DIV', (props) => <StreamingObject path="rows" {...props} />],
  StreamingForm: ['FORM', (props) => <StreamingForm path="rows" {...props} />],
}

describe.each(Object.entries(components))('%s', (_, [tag, draw]) => {
  const Component = forwardRef((props, ref) => draw({ ...props, ref }))
  const REST = '","size":"S","stocked":true,"price":1}]}'

  test('passes on native props and its ref', () => {
    const ref = createRef<HTMLElement>()
    render(<Component from={createStream({ schema })} id="it" className="wide" ref={ref} />)
    expect(ref.current).toBe(document.querySelector('#it.wide'))
    expect(ref.current.tagName).toBe(tag)
    expect(ref.current.hasAttribute('style')).toBe(false)
  })

  test('shows its status, is busy while it fills, and is no live region', async () => {
    const stream = createStream({ schema })
    const { container } = render(<Component from={stream} />)
    const state = () =>
      ['data-status', 'aria-busy'].map((name) => container.firstElementChild.getAttribute(name))
    expect(state()).toEqual(['pending', 'true'])
    await write(stream, '{"rows":[{"name":"Te')
    expect(state()).toEqual(['streaming', 'true'])
    expect(container.querySelector('[aria-live], [role=status], [role=alert], output')).toBeNull()
    await finish(stream, REST)
    expect(state()).toEqual(['complete', null])
    expect(container.querySelector('[aria-busy]')).toBeNull()
  })

  test('is not busy before a request', () => {
    function Idle() {
      return <Component from={useStreamedObject({ schema, api: '/unused' }).stream} />
    }
    const { container } = render(<Idle />)
    expect(container.firstElementChild.getAttribute('data-status')).toBe('pending')
    expect(container.querySelector('[aria-busy]')).toBeNull()
  })

  test("keeps the model's markup as text", async () => {
    const markup = '<img src=x onerror=alert(1)>'
    const stream = createStream({ schema })
    const { container } = render(<Component from={stream} />)
    await finish(stream, `{"rows":[{"name":"${markup}${REST}`)
    expect(container.querySelector('img')).toBeNull()
    expect(screen.queryByText(markup) ?? screen.queryByDisplayValue(markup)).not.toBeNull()
  })

  test('has no fault that axe can find, at any stage', async () => {
    vi.useRealTimers()
    const stream = createStream({ schema })
    const { container } = render(<Component from={stream} />)
    for (const text of [
      '',
      '{"rows":[{"name":"Te',
      'a","size":"XL","price":-1},{"name":"Ja',
      null,
    ]) {
      await frame(() => (text === null ? stream.end() : stream.write(text)))
      // These two need a canvas, which jsdom lacks. The browser tests run them.
      const off = { enabled: false }
      const rules = { 'color-contrast': off, 'label-content-name-mismatch': off }
      const { violations } = await axe.run(container, { rules })
      expect(violations.map(({ id }) => id)).toEqual([])
    }
  })

  test('names the mistake when `from` is not a field', () => {
    expect(() => renderToString(<Component from={{ rows: [] }} />)).toThrow(
      '`from` must be a stream',
    )
  })
})
