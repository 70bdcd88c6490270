import { fireEvent, render, screen } from '@testing-library/react'
import { createStream } from 'fieldstream'
import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { z as z3 } from 'zod/v3'
import { StreamingForm, useStreamedObject } from '../index.ts'
import { control, enter, submit } from '../testing/form.ts'
import { finish, write } from '../testing/frames.ts'

function setUp(schema, placeholders = false) {
  const stream = createStream({ schema, placeholders })
  const onSubmit = vi.fn()
  render(<StreamingForm from={stream} onSubmit={onSubmit} />)
  return { stream, onSubmit }
}

function setUpIdle(schema, placeholders = false) {
  const onSubmit = vi.fn()
  function Idle() {
    const { stream } = useStreamedObject({ schema, placeholders, api: '/unused' })
    return <StreamingForm from={stream} onSubmit={onSubmit} />
  }
  render(<Idle />)
  return onSubmit
}

const issues = () =>
  [...document.querySelectorAll('[data-fieldstream=issue]')].map((node) => node.textContent)

describe.each([false, true])('with placeholders: %s', (placeholders) => {
  const members = {
    switch: [z.boolean(), false],
    list: [z.array(z.string()), []],
    record: [z.record(z.string(), z.string()), {}],
    'nullable string': [z.string().nullable(), null],
  }
  const optionals = {
    'optional string': [z.string().optional(), undefined],
    'optional list': [z.array(z.string()).optional(), undefined],
    'optional group': [z.object({ c: z.string() }).optional(), undefined],
    'string with a default': [z.string().default('x'), 'x'],
  }
  const all = Object.entries({ ...members, ...optionals })
  const withMember = (b) => setUp(z.object({ a: z.string(), b }), placeholders)

  test.each(all)('a %s that is still to come stops a submit', async (_, [member]) => {
    const { stream, onSubmit } = withMember(member)
    enter('A', 'mine')
    await submit()
    await write(stream, '{"a":"x",')
    await submit()
    expect(onSubmit).not.toHaveBeenCalled()
    expect(issues()).toEqual(['This is still being written.'])
  })

  test.each([
    ...all.map((each) => [...each, '{"a":"x","b":7}']),
    ...Object.entries(members).flatMap((each) => [
      [...each, '{"a":"x"}'],
      [...each, '{"a":"x",'],
    ]),
  ])('a %s (%#) with no usable value is blank only if the person says so', async (...row) => {
    const [, [member, blank], text] = row
    const { stream, onSubmit } = withMember(member)
    await finish(stream, text)
    await submit()
    expect(issues()).toHaveLength(1)
    const leave = screen.getByRole('checkbox', { name: /^Leave (empty|off)/ })
    fireEvent.click(leave)
    fireEvent.click(leave)
    await submit()
    expect(onSubmit).not.toHaveBeenCalled()
    fireEvent.click(screen.getByRole('checkbox', { name: /^Leave/ }))
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ a: 'x', b: blank }]])
  })

  const group = z.object({ c: z.string().min(2), d: z.number() })
  test.each([
    [group.optional(), '{"a":"x"}', undefined],
    [group.optional(), '{"a":"x","b":{"c":""}}', undefined],
    [group.nullable(), '{"a":"x","b":null}', null],
  ])('a group that was begun can be left empty again (%#)', async (member, text, blank) => {
    const { stream, onSubmit } = withMember(member)
    await finish(stream, text)
    enter('C', 'y')
    await submit()
    const leave = screen.getByRole('checkbox', { name: 'Leave empty: B' })
    fireEvent.click(leave)
    fireEvent.click(leave)
    expect(control('C').value).toBe('y')
    fireEvent.click(leave)
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ a: 'x', b: blank }]])
  })

  test.each(['{"a":"x"}', '{"a":"x",', '{"a":"x","b":7}'])(
    'a required string has to be typed after %s',
    async (text) => {
      const { stream, onSubmit } = withMember(z.string())
      await finish(stream, text)
      await submit()
      enter('B', 'y')
      await submit()
      expect(onSubmit.mock.calls).toEqual([[{ a: 'x', b: 'y' }]])
    },
  )

  test.each(Object.entries(optionals))('a %s that was left out stays out', async (_, [b, out]) => {
    const { stream, onSubmit } = withMember(b)
    await finish(stream, '{"a":"x"}')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ a: 'x', b: out }]])
  })

  test.each(all)('before any request, a %s is submitted as it shows', async (_, [b, blank]) => {
    const onSubmit = setUpIdle(z.object({ b }), placeholders)
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ b: blank }]])
  })

  test('an issue between two fields is mended by editing either', async () => {
    const span = z
      .object({ from: z.number(), to: z.number() })
      .refine(({ from, to }) => from < to, { path: ['to'], error: 'Too early' })
    const { stream, onSubmit } = setUp(span, placeholders)
    await finish(stream, '{"from":5,"to":3}')
    enter('From', '1')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ from: 1, to: 3 }]])
  })
})

test('half a record is not submitted', async () => {
  const { stream, onSubmit } = setUp(z.object({ b: z.record(z.string(), z.number()) }))
  await write(stream, '{"b":{"x":1,')
  await submit()
  expect(onSubmit).not.toHaveBeenCalled()
})

test("a group's issue is printed once, and not under each member", async () => {
  const { stream } = setUp(z.object({ home: z.object({ a: z.string(), b: z.string() }, 'No') }))
  await finish(stream, '{"home":7}')
  expect(issues()).toEqual(['No'])
})

describe('a key that the schema does not declare', () => {
  test.each([
    ['object', z.object, { a: 'x' }],
    ['looseObject', z.looseObject, { a: 'x', extra: 'y' }],
  ])('has no control, and z.%s decides what becomes of it', async (_, object, output) => {
    const { stream, onSubmit } = setUp(object({ a: z.string() }))
    await finish(stream, '{"a":"x","extra":"y"}')
    expect(screen.queryByLabelText('extra')).toBeNull()
    await submit()
    expect(onSubmit.mock.calls).toEqual([[output]])
  })

  test('has one where the schema refuses it, so that it can be removed', async () => {
    const { stream, onSubmit } = setUp(z.strictObject({ a: z.string() }))
    await finish(stream, '{"a":"x","extra":"y"}')
    enter('extra', '')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[{ a: 'x' }]])
  })
})

test('a required member that holds itself is offered one level at a time', async () => {
  const node = z.object({
    name: z.string(),
    get left() {
      return node
    },
    get right() {
      return node
    },
  })
  const onSubmit = setUpIdle(node)
  expect(screen.getAllByLabelText('Name')).toHaveLength(3)
  await submit()
  expect(onSubmit).not.toHaveBeenCalled()
  expect(issues()).toHaveLength(3)
})

describe.each([
  [
    'valibot',
    v.object({
      name: v.string(),
      age: v.pipe(v.number(), v.minValue(0, 'Negative')),
      home: v.object({ zip: v.string() }),
    }),
  ],
  [
    'zod 3',
    z3.object({
      name: z3.string(),
      age: z3.number().min(0, 'Negative'),
      home: z3.object({ zip: z3.string() }),
    }),
  ],
])('with %s, whose shape cannot be read', (_, schema) => {
  const ADA = { name: 'Ada', age: 36, home: { zip: '12345' } }

  test('a missing member gets a control with its issue', async () => {
    const { stream, onSubmit } = setUp(schema)
    await finish(stream, '{"name":"Ada","home":{}}')
    expect(screen.getByLabelText('age').ariaInvalid).toBe('true')
    expect(issues()).toHaveLength(2)
    enter('zip', '12345')
    enter('age', '-1')
    await submit()
    expect(issues()).toEqual(['Negative'])
    enter('age', '36')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[ADA]])
  })

  test('a value of the wrong kind can be typed over', async () => {
    const { stream, onSubmit } = setUp(schema)
    await finish(stream, '{"name":7,"age":"old","home":{"zip":"12345"}}')
    enter('name', 'Ada')
    enter('age', '36')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[ADA]])
  })

  test('with no model, a submit brings out the controls', async () => {
    const onSubmit = setUpIdle(schema)
    expect(screen.queryByRole('textbox')).toBeNull()
    await submit()
    enter('name', 'Ada')
    enter('age', '36')
    enter('zip', '12345')
    await submit()
    expect(onSubmit.mock.calls).toEqual([[ADA]])
  })
})
