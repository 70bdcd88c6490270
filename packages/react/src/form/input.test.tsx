import { fireEvent, render, screen } from '@testing-library/react'
import { createStream } from 'fieldstream'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { StreamingForm, StreamingTable, WordingProvider } from '../index.ts'
import { control, enter, submit } from '../testing/form.ts'
import { finish, frame, write } from '../testing/frames.ts'

function setUp(members, props = {}) {
  const stream = createStream({ schema: z.object(members) })
  const onSubmit = vi.fn()
  render(<StreamingForm from={stream} onSubmit={onSubmit} {...props} />)
  return { stream, onSubmit }
}

const optionTexts = () => screen.getAllByRole('option').map((option) => option.textContent)

test('a format chooses the input, unless that would lose some of the value', async () => {
  const { stream } = setUp({ a: z.iso.date(), b: z.email(), c: z.url(), d: z.iso.datetime() })
  await write(stream, '{"a":"2026-02-28",')
  expect([...'ABCD'].map((label) => control(label).type)).toEqual(['date', 'email', 'url', 'text'])
  expect(control('A').value).toBe('2026-02-28')
})

test.each(['next Friday', '2026-02-30'])('"%s", which is no date, shows as text', async (text) => {
  const { stream } = setUp({ a: z.iso.date() })
  await finish(stream, `{"a":"${text}"}`)
  expect(control('A')).toMatchObject({ type: 'text', value: text })
  enter('A', '2026-03-01')
  expect(control('A').type).toBe('text')
})

test('a date input comes back once its text is a date', async () => {
  const { stream } = setUp({ a: z.string() }, { overrides: { a: { type: 'date' } } })
  await write(stream, '{"a":"2026-0')
  expect(control('A')).toMatchObject({ type: 'text', value: '2026-0' })
  await finish(stream, '1-02"}')
  expect(control('A')).toMatchObject({ type: 'date', value: '2026-01-02' })
})

test('the schema judges an address, and the browser the inputs that are not ours', async () => {
  const children = [
    <input key="terms" aria-label="Terms" type="checkbox" required />,
    <button key="submit" type="submit">
      Submit
    </button>,
  ]
  const { stream, onSubmit } = setUp({ a: z.email('No address') }, { children })
  await finish(stream, '{"a":"a@example.com"}')
  await submit()
  expect(onSubmit).not.toHaveBeenCalled()
  fireEvent.click(control('Terms'))
  enter('A', 'nobody')
  await submit()
  screen.getByText('No address')
  enter('A', 'b@example.com')
  await submit()
  expect(onSubmit.mock.calls).toEqual([[{ a: 'b@example.com' }]])
})

test("the model's long text gets a text area, but typing never swaps the input", async () => {
  const { stream } = setUp({ a: z.string(), b: z.string() })
  await write(stream, `{"a":"${'word '.repeat(20)}`)
  enter('B', 'word '.repeat(20))
  expect([control('A').localName, control('B').localName]).toEqual(['textarea', 'input'])
})

test('options read as words, and submit as they are', async () => {
  const { stream, onSubmit } = setUp({ a: z.enum(['in_review', 'done']) })
  await finish(stream, '{"a":"in_review"}')
  expect(optionTexts()).toEqual(['In review', 'Done'])
  await submit()
  expect(onSubmit.mock.calls).toEqual([[{ a: 'in_review' }]])
})

test('overrides change labels, hints, options and inputs', async () => {
  const overrides = {
    state: { label: 'Stage', hint: 'For now', options: { done: 'Shipped' } },
    'steps.*': { label: 'Step', type: 'textarea' },
  }
  const members = { state: z.enum(['open', 'done']), steps: z.array(z.string()) }
  const { stream } = setUp(members, { overrides })
  await finish(stream, '{"state":"done","steps":["a"]}')
  screen.getByRole('combobox', { name: 'Stage', description: 'For now' })
  expect(optionTexts()).toEqual(['Open', 'Shipped'])
  fireEvent.click(screen.getByText('Add'))
  expect(control('Step 2').localName).toBe('textarea')
})

test("an input of one's own can stand for a whole list", async () => {
  const commas = ({ value = [], onChange, props }) => (
    <input
      {...props}
      value={value.join()}
      onChange={(it) => onChange(it.target.value.split(','))}
    />
  )
  const members = { tags: z.array(z.string().min(1, 'Blank')) }
  const { stream, onSubmit } = setUp(members, { overrides: { tags: { render: commas } } })
  await finish(stream, '{"tags":["a","b"]}')
  expect(control('Tags').value).toBe('a,b')
  enter('Tags', 'a,')
  await submit()
  expect(document.activeElement).toBe(screen.getByRole('textbox', { description: '1: Blank' }))
  enter('Tags', 'c')
  await submit()
  expect(onSubmit.mock.calls).toEqual([[{ tags: ['c'] }]])
})

test('with every string replaced, no English is left', async () => {
  const keys = 'finished failed stopped value submit stillWriting leaveEmpty leaveOff add remove'
  const wording = {
    ...Object.fromEntries(keys.split(' ').map((key, index) => [key, `語${index}`])),
    action: (action, label) => `${label}を${action}`,
    item: (list, position) => `${list}の${position}`,
  }
  const schema = z.object({
    列: z.array(z.string()),
    可: z.boolean('誤'),
    空: z.array(z.int(), '誤'),
  })
  const stream = createStream({ schema })
  render(
    <WordingProvider wording={wording}>
      <StreamingForm from={stream} />
      <StreamingTable from={stream} path="列" />
    </WordingProvider>,
  )
  let seen = ''
  for (const step of [() => write(stream, '{"列":["一"'), () => finish(stream, ']}')]) {
    await step()
    await frame(() => screen.getByText('語4').click())
    const names = [...document.querySelectorAll('[aria-label]')].map((it) => it.ariaLabel)
    seen += document.body.textContent + names
  }
  expect(seen).not.toMatch(/[a-z]/i)
  expect([...new Set(seen.match(/(?<=語)\d/g))].sort().join('')).toBe('13456789')
})
