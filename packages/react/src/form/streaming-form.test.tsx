import { fireEvent, render, renderHook, screen } from '@testing-library/react'
import { createStream } from 'fieldstream'
import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { StreamingForm, useStreamedObject } from '../index.ts'
import { control, enter, submit } from '../testing/form.ts'
import { finish, write } from '../testing/frames.ts'
import { Control } from './control.tsx'

vi.mock('./control.tsx', { spy: true })

const contact = z.object({
  name: z.string().min(2, 'Too short').describe('As on the badge'),
  age: z.number().min(0, 'Negative'),
  role: z.enum(['guest', 'host']),
  vip: z.boolean(),
})
const ADA = '{"name":"Ada","age":36,"role":"host","vip":true}'

function setUp(schema = contact, props = {}) {
  const stream = createStream({ schema: schema ?? undefined })
  const onSubmit = vi.fn()
  const form = (from) => <StreamingForm from={from} onSubmit={onSubmit} {...props} />
  const { rerender } = render(form(stream))
  async function restart() {
    const next = createStream({ schema })
    rerender(form(next))
    return next
  }
  return { stream, onSubmit, restart }
}

const issueAt = (label: string) =>
  control(label).parentElement.querySelector('[data-fieldstream=issue]')?.textContent

describe('filling in', () => {
  test('gives each kind of field its control', async () => {
    const { stream } = setUp()
    await finish(stream, ADA)
    expect(screen.getByRole('textbox', { description: 'As on the badge' }).value).toBe('Ada')
    expect(screen.getByRole('spinbutton', { name: 'Age' }).value).toBe('36')
    expect(screen.getByRole('combobox', { name: 'Role' }).value).toBe('host')
    expect(screen.getByRole('switch', { name: 'Vip' }).checked).toBe(true)
  })

  test('never overwrites an edit, made before, during or for an earlier answer', async () => {
    const { stream, onSubmit, restart } = setUp()
    enter('Age', '0')
    await write(stream, '{"name":"Ad')
    enter('Name', '')
    await finish(stream, 'a","age":36,"role":"host","vip":true}')
    expect([control('Name').value, control('Age').value]).toEqual(['', '0'])
    enter('Name', 'Grace')
    fireEvent.click(control('Vip'))

    await finish(await restart(), ADA.replace('host', 'guest'))
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ name: 'Grace', age: 0, role: 'guest', vip: false }]])
  })

  test('a token or a keystroke renders one control', async () => {
    const { stream } = setUp()
    await write(stream, '{"name":"A')
    vi.mocked(Control).mockClear()
    await write(stream, 'da')
    enter('Age', '3')
    expect(vi.mocked(Control).mock.calls.map(([{ label }]) => label)).toEqual(['Name', 'Age'])
  })

  test('leaves a number as it is being typed', async () => {
    const { stream } = setUp()
    fireEvent.input(control('Age'))
    await finish(stream, ADA)
    expect(control('Age').value).toBe('')
    for (const typed of ['-0', '1.0', '1.05']) {
      enter('Age', typed)
      expect(control('Age').value).toBe(typed)
    }
  })

  test('keeps line breaks, and the same element while they are edited away', async () => {
    const { stream } = setUp()
    await write(stream, '{"name":"a\\nb"')
    const area = control('Name')
    expect([area.tagName, area.value]).toEqual(['TEXTAREA', 'a\nb'])
    enter('Name', 'ab')
    expect(control('Name')).toBe(area)
  })

  test('a line break leaves the focus and the caret where they were', async () => {
    const { stream } = setUp(z.object({ a: z.string(), b: z.string() }))
    await write(stream, '{"a":"one')
    control('A').focus()
    control('A').setSelectionRange(1, 2)
    await write(stream, '\\ntwo","b":"three\\nfour')
    expect(document.activeElement).toBe(control('A'))
    expect(control('A')).toMatchObject({ value: 'one\ntwo', selectionStart: 1, selectionEnd: 2 })
  })

  test("a reset button brings back the model's values", async () => {
    const { stream } = setUp(contact, { children: <button type="reset">Undo</button> })
    await finish(stream, ADA)
    enter('Name', 'Grace')
    fireEvent.click(screen.getByText('Undo'))
    expect(['Name', 'Role'].map((label) => control(label).value)).toEqual(['Ada', 'host'])
  })

  test('offers an optional group, but does not unfold a recursive one for ever', () => {
    const node = z.object({
      name: z.string(),
      get next() {
        return node.optional()
      },
    })
    setUp(node)
    expect(screen.getAllByLabelText('Name')).toHaveLength(2)
  })
})

describe('issues', () => {
  test("the model's stand beside their fields until those are edited", async () => {
    const { stream } = setUp()
    await write(stream, '{"name":"A","age":-1,')
    expect(screen.getByRole('spinbutton', { description: 'Negative' }).ariaInvalid).toBe('true')
    enter('Age', '1')
    expect([issueAt('Name'), issueAt('Age')]).toEqual(['Too short', undefined])
  })

  test('a bad edit stops the submit and takes the focus', async () => {
    const { stream, onSubmit } = setUp()
    await finish(stream, ADA)
    enter('Age', '-1')
    await submit()
    expect(onSubmit).not.toHaveBeenCalled()
    expect(issueAt('Age')).toBe('Negative')
    expect(document.activeElement).toBe(control('Age'))
  })

  test("a submit's issues go when the model fills the field in", async () => {
    const { stream } = setUp()
    await submit()
    expect(issueAt('Name')).toBeDefined()
    await finish(stream, ADA)
    expect(document.querySelector('[data-fieldstream=issue]')).toBeNull()
  })

  test('those of the whole, and those with no control, are shown too', async () => {
    const { stream } = setUp(
      contact
        .refine(async () => false, 'Whole')
        .refine(() => false, { path: ['x'], error: 'Stray' }),
    )
    await finish(stream, ADA)
    await submit()
    expect(screen.getByRole('alert').textContent.split('; ').sort()).toEqual(['Whole', 'x: Stray'])
  })

  test('half a string or half a list is not submitted', async () => {
    const { stream, onSubmit } = setUp(z.object({ tags: z.array(z.string()) }))
    await write(stream, '{"tags":["a')
    await submit()
    expect(issueAt('Tags 1')).toContain('still being written')
    await write(stream, '"')
    await submit()
    expect(onSubmit).not.toHaveBeenCalled()
    await write(stream, ']')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ tags: ['a'] }]])
    expect(document.querySelector('[data-fieldstream=issue]')).toBeNull()
  })
})

describe('submitting', () => {
  test('works with no model at all', async () => {
    const idle = renderHook(() => useStreamedObject({ schema: contact, api: '/unused' }))
    const { onSubmit } = setUp(contact, { from: idle.result.current.stream })
    enter('Name', 'Grace')
    enter('Age', '1.5')
    enter('Role', 'guest')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ name: 'Grace', age: 1.5, role: 'guest', vip: false }]])
  })

  test("mends an invalid answer, and gives the schema's output", async () => {
    const { stream, onSubmit } = setUp(
      z.object({
        size: z.literal([1, 2]),
        name: z.string().transform((name) => name.length),
        unit: z.string().default('kg'),
      }),
    )
    await finish(stream, '{"size":"big","name":"Ada"}')
    enter('Size', '2')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ size: 2, name: 3, unit: 'kg' }]])
  })

  test('an emptied control gives nothing, null or an empty string, as the schema allows', async () => {
    const { stream, onSubmit } = setUp(
      z.object({ a: z.email().optional(), b: z.number().nullable(), c: z.string() }),
    )
    await finish(stream, '{"a":"a@example.com","b":1,"c":"x"}')
    for (const label of 'ABC') enter(label, '')
    await submit()
    expect(onSubmit.mock.calls).toStrictEqual([[{ b: null, c: '' }]])
  })

  test('merges into nested lists below a path, and leaves the stream as it was', async () => {
    const schema = z.object({ trip: z.object({ stops: z.array(z.object({ city: z.string() })) }) })
    const { stream, onSubmit, restart } = setUp(schema, { path: 'trip' })
    await finish(stream, '{"trip":{"stops":[{"city":"Rome"},{"city":"Oslo"}]}}')
    fireEvent.change(screen.getByDisplayValue('Oslo'), { target: { value: 'Bern' } })
    await submit()
    expect(stream.value.trip.stops[1].city).toBe('Oslo')

    await finish(await restart(), '{"trip":{"stops":[{"city":"Riga"}]}}')
    screen.getByDisplayValue('Bern')
    await submit()
    const cities = onSubmit.mock.calls.map(([{ stops }]) => stops.map(({ city }) => city))
    expect(cities).toEqual([
      ['Rome', 'Bern'],
      ['Riga', 'Bern'],
    ])
  })

  test('a group that is null stays null until it is filled in', async () => {
    const { stream, onSubmit } = setUp(
      z.object({ home: z.object({ city: z.string() }).nullable() }),
    )
    await finish(stream, '{"home":null}')
    await submit()
    enter('City', 'Rome')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ home: null }], [{ home: { city: 'Rome' } }]])
  })

  test("a list that the model left out keeps the schema's default", async () => {
    const schema = z.object({ tags: z.array(z.string()).default(['new']) })
    const stream = createStream({ schema, placeholders: true })
    const { onSubmit } = setUp(schema, { from: stream })
    await finish(stream, '{}')
    expect(control('Tags 1').value).toBe('new')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ tags: ['new'] }]])
  })

  test('validates through a schema whose shape cannot be read', async () => {
    const { stream, onSubmit } = setUp(
      v.object({ age: v.pipe(v.number(), v.minValue(0, 'Negative')) }),
    )
    await finish(stream, '{"age":-1}')
    expect(issueAt('age')).toBe('Negative')
    enter('age', '1')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ age: 1 }]])
  })

  test('keeps kinds and odd keys with no schema', async () => {
    const { stream, onSubmit } = setUp(null)
    await finish(stream, '{"__proto__":"x","a.b":1,"c":null}')
    enter('__proto__', 'y')
    enter('a.b', '2')
    await submit()
    expect(JSON.stringify(onSubmit.mock.calls[0][0])).toBe('{"__proto__":"y","a.b":2,"c":null}')
  })
})
