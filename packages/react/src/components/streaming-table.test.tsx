import { render, screen } from '@testing-library/react'
import { createStream } from 'fieldstream'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { StreamingTable } from '../index.ts'
import { finish, write } from '../testing/frames.ts'
import { renderCounter } from '../testing/renders.ts'

const schema = z.array(
  z.object({ productName: z.string(), price: z.number().meta({ title: 'Price (€)' }) }),
)
const cells = () =>
  screen.getAllByRole('row').map((row) => [...row.children].map((cell) => cell.textContent))

test('takes its columns from the schema, and fills cells one by one', async () => {
  const stream = createStream({ schema })
  render(<StreamingTable from={stream} caption="Stock" placeholder="…" />)
  screen.getByRole('table', { name: 'Stock' })
  expect(cells()).toEqual([['Product name', 'Price (€)'], ['…']])
  expect(screen.getByRole('cell').colSpan).toBe(2)
  await write(stream, '[{"productName":"Te')
  expect(cells()[1]).toEqual(['Te', ''])
  expect(screen.getAllByRole('cell').map(({ dataset }) => dataset.status)).toEqual([
    'streaming',
    'pending',
  ])
  await write(stream, 'a","price":3}')
  expect(cells()[1]).toEqual(['Tea', '3'])
})

test('draws each column in its own way, and marks a bad row alone', async () => {
  const stream = createStream({ schema })
  const price = {
    path: 'price',
    header: 'Cost',
    className: 'number',
    placeholder: '…',
    fallback: '?',
    render: (value) => value.toFixed(2),
  }
  const { container } = render(<StreamingTable from={stream} columns={[price, 'productName']} />)
  await write(stream, '[{"productName":"A","price":"free"},{"productName":"B","price":1},{')
  expect(cells()).toEqual([
    ['Cost', 'Product name'],
    ['?', 'A'],
    ['1.00', 'B'],
    ['…', ''],
  ])
  const rows = [...container.querySelectorAll('tbody tr')]
  expect(rows.map(({ dataset }) => dataset.status)).toEqual(['invalid', 'complete', 'streaming'])
  expect(container.querySelectorAll('.number')).toHaveLength(4)
})

test('a token renders one cell, and a new row renders no old one', async () => {
  const { count, take } = renderCounter()
  const stream = createStream()
  const counted = (value) => count(value)
  const columns = ['a', 'b.c'].map((path) => ({ path, render: counted }))
  render(<StreamingTable from={stream} columns={columns} />)
  await write(stream, '[{"a":"1","b":{"c":"2')
  take()
  await write(stream, '3"}}')
  expect(take()).toEqual({ 23: 1 })
  await write(stream, ',{"a":"4')
  expect(take()).toEqual({ 4: 1 })
})

test('shows its empty state', async () => {
  const stream = createStream({ schema })
  render(<StreamingTable from={stream} empty="None" />)
  await finish(stream, '[]')
  expect(cells()[1]).toEqual(['None'])
})

test('with no schema, takes its columns from the rows as they come', async () => {
  const stream = createStream()
  render(<StreamingTable from={stream} placeholder="…" />)
  expect(cells()).toEqual([['…']])
  await write(stream, '[{"a_b":1},{"c.d":"x')
  expect(cells()).toEqual([
    ['a_b', 'c.d'],
    ['1', ''],
    ['', 'x'],
  ])
})

test('gives rows that have no members one column', async () => {
  const stream = createStream({ schema: z.array(z.string()) })
  render(<StreamingTable from={stream} />)
  await write(stream, '["a","b')
  expect(cells()).toEqual([['Value'], ['a'], ['b']])
})

test('shows lists and objects in a cell as words', async () => {
  const row = z.object({ tags: z.array(z.string()), size: z.record(z.string(), z.number()) })
  const stream = createStream({ schema: z.array(row) })
  render(<StreamingTable from={stream} />)
  await finish(stream, '[{"tags":["hot","new"],"size":{"w":1,"h":2}}]')
  expect(cells()[1]).toEqual(['hot, new', 'w: 1, h: 2'])
})

test('mounted late on the rows of a union, has the columns of every branch', async () => {
  const row = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('tea'), leaf: z.string() }),
    z.object({ kind: z.literal('coffee'), bean: z.string().meta({ title: 'Variety' }) }),
  ])
  const stream = createStream({ schema: z.array(row) })
  await finish(stream, '[{"kind":"tea","leaf":"Assam"},{"kind":"coffee","bean":"Kona"}]')
  render(<StreamingTable from={stream} />)
  expect(cells()).toEqual([
    ['Kind', 'Leaf', 'Variety'],
    ['tea', 'Assam', ''],
    ['coffee', '', 'Kona'],
  ])
})

test('with no schema, forgets the columns of a list that starts again', async () => {
  const stream = createStream()
  render(<StreamingTable from={stream} path="rows" />)
  await write(stream, '{"rows":[{"a":1},{"b":2}]')
  await write(stream, ',"rows":[{"c":3},{"c":4},{"d":5}]')
  expect(cells()[0]).toEqual(['c', 'd'])
})

test('columns that would share a header are called by their paths', () => {
  const address = z.object({ city: z.string() }).meta({ title: 'Address' })
  const stream = createStream({ schema: z.array(z.object({ from: address, to: address })) })
  render(<StreamingTable from={stream} columns={['from', 'to', 'from.city', 'to.city']} />)
  expect(cells()).toEqual([['From', 'To', 'From city', 'To city']])
})

test('a width goes on the header alone, and the rest of the markup stays plain', async () => {
  const stream = createStream({ schema })
  const { container } = render(
    <StreamingTable from={stream} columns={['productName', { path: 'price', width: '6em' }]} />,
  )
  await finish(stream, `[${Array(60).fill('{"productName":"A","price":1}')}]`)
  const styled = [...container.querySelectorAll('[style], [role]')]
  expect(styled.map((it) => [it.localName, it.style.width])).toEqual([['th', '6em']])
  expect(container.querySelectorAll('tbody')).toHaveLength(1)
})

test('long: has the same cells, in several bodies', async () => {
  const stream = createStream({ schema })
  const { container } = render(<StreamingTable from={stream} long placeholder="…" />)
  expect(cells()[1]).toEqual(['…'])
  const rows = Array.from({ length: 50 }, (_, price) => ({ productName: 'A', price }))
  await finish(stream, JSON.stringify(rows))
  expect(cells().slice(1)).toEqual(rows.map(({ price }) => ['A', `${price}`]))
  expect(container.querySelectorAll('table > tbody')).toHaveLength(2)
})
