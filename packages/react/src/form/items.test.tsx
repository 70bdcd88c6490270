import { fireEvent, render, screen } from '@testing-library/react'
import { createStream } from 'fieldstream'
import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { StreamingForm } from '../index.ts'
import { control, enter, submit } from '../testing/form.ts'
import { finish, write } from '../testing/frames.ts'

const button = (name: string) => screen.getByRole('button', { name })
const press = (name: string) => fireEvent.click(button(name))
const values = () => screen.queryAllByRole('textbox').map((input) => input.value)
const names = () => [...document.querySelectorAll('[name]')].map((input) => input.name)
const refused = () => [...document.querySelectorAll('[aria-invalid]')].map((input) => input.name)

describe.each([false, true])('with placeholders: %s', (placeholders) => {
  function setUp(tags, schema = z.object({ tags })) {
    const stream = createStream({ schema, placeholders })
    const onSubmit = vi.fn()
    render(
      <StreamingForm from={stream} onSubmit={onSubmit}>
        <button type="reset">Undo</button>
        <button type="submit">Submit</button>
      </StreamingForm>,
    )
    return { stream, submitted: () => onSubmit.mock.calls.map(([value]) => value.tags) }
  }

  test.each(['{"tags":[]}', '{}', '{"tags":7}', '{"tags":['])(
    'a list that needs an item can be given one after %s',
    async (text) => {
      const { stream, submitted } = setUp(z.array(z.string()).min(1))
      await finish(stream, text)
      await submit()
      expect(document.activeElement).toBe(button('Add: Tags'))
      press('Add: Tags')
      expect(document.activeElement).toBe(control('Tags 1'))
      await submit()
      expect(refused()).toEqual(['tags.0'])
      enter('Tags 1', 'mine')
      await submit()
      expect(submitted()).toEqual([['mine']])
    },
  )

  test('edits stay on their rows as items come and go, while the model writes on', async () => {
    const { stream, submitted } = setUp(z.array(z.string()))
    await write(stream, '{"tags":["a","b","c')
    enter('Tags 2', 'B')
    const edited = control('Tags 2')
    press('Add: Tags')
    enter('Tags 4', 'mine')
    press('Remove: Tags 1')
    expect(document.activeElement).toBe(button('Add: Tags'))
    expect(control('Tags 1')).toBe(edited)
    expect(control('Tags 3').hasAttribute('aria-busy')).toBe(false)
    await write(stream, 'c"')
    await submit()
    await finish(stream, ',"d"]}')
    expect(values()).toEqual(['B', 'cc', 'd', 'mine'])
    await submit()
    expect(submitted()).toEqual([['B', 'cc', 'd', 'mine']])
    press('Undo')
    expect(values()).toEqual(['a', 'b', 'cc', 'd'])
  })

  test('an issue stands by its own row, and goes with it', async () => {
    const { stream, submitted } = setUp(z.array(z.object({ name: z.string().min(2) })))
    await finish(stream, '{"tags":[{"name":"aa"},{"name":"b"},{"name":"cc"},7]}')
    press('Remove: Tags 4')
    press('Remove: Tags 1')
    await submit()
    expect([refused(), document.activeElement.value]).toEqual([['tags.0.name'], 'b'])
    press('Remove: Tags 1')
    await submit()
    expect(submitted()).toEqual([[{ name: 'cc' }]])
  })

  test.each(['{"tags":[]}', '{"tags":['])(
    'after %s, an added object starts blank',
    async (text) => {
      const { stream, submitted } = setUp(
        z.array(z.object({ name: z.string(), isOn: z.boolean(), marks: z.array(z.boolean()) })),
      )
      await finish(stream, text)
      press('Add: Tags')
      await submit()
      expect(refused()).toEqual(['tags.0.name'])
      enter('Name', 'x')
      await submit()
      press('Add: Marks')
      await submit()
      const added = { name: 'x', isOn: false }
      expect(submitted()).toEqual([[{ ...added, marks: [] }], [{ ...added, marks: [false] }]])
    },
  )

  test('an added item of a union has the members of the branch that the person chooses', async () => {
    const link = z.strictObject({ kind: z.literal('link'), href: z.string() })
    const note = z.strictObject({
      kind: z.literal('note'),
      isPinned: z.boolean(),
      marks: z.array(z.string()),
    })
    const { stream, submitted } = setUp(z.array(z.discriminatedUnion('kind', [link, note])))
    await finish(stream, '{"tags":[]}')
    press('Add: Tags')
    expect(names()).toEqual(['tags.0.kind'])
    await submit()
    expect(refused()).toEqual(['tags.0.kind'])
    enter('Kind', 'link')
    expect(names()).toEqual(['tags.0.kind', 'tags.0.href'])
    await submit()
    expect(refused()).toEqual(['tags.0.href'])
    enter('Href', '/home')
    enter('Kind', 'note')
    expect(names()).toEqual(['tags.0.kind', 'tags.0.isPinned'])
    await submit()
    enter('Kind', 'link')
    await submit()
    expect(submitted()).toEqual([
      [{ kind: 'note', isPinned: false, marks: [] }],
      [{ kind: 'link', href: '/home' }],
    ])
  })

  test('an added item of a union that no choice narrows offers every member', async () => {
    const size = z.enum(['small', 'large'])
    const branches = [z.object({ size, href: z.string() }), z.object({ size, text: z.string() })]
    const { stream, submitted } = setUp(z.array(z.union(branches)))
    await finish(stream, '{"tags":[]}')
    press('Add: Tags')
    enter('Size', 'small')
    enter('Text', 'mine')
    await submit()
    expect(submitted()).toEqual([[{ size: 'small', text: 'mine' }]])
  })

  test("a removal does not hide a later answer's item, or its issues", async () => {
    const schema = z.object({ tags: z.array(z.string().min(2)) })
    const first = createStream({ schema, placeholders })
    const { rerender } = render(<StreamingForm from={first} />)
    await finish(first, '{"tags":["aa","bb"]}')
    enter('Tags 2', 'BB')
    press('Add: Tags')
    enter('Tags 3', 'mine')
    press('Remove: Tags 1')
    const second = createStream({ schema, placeholders })
    rerender(<StreamingForm from={second} />)
    await finish(second, '{"tags":["x","yy","zz"]}')
    expect([values(), refused()]).toEqual([['x', 'BB', 'zz', 'mine'], ['tags.0']])
  })

  test('nor does one that lay under "Leave empty"', async () => {
    const schema = z.object({ tags: z.array(z.string().min(2)).optional() })
    const [first, second] = [0, 1].map(() => createStream({ schema, placeholders }))
    const { rerender } = render(<StreamingForm from={first} />)
    await finish(first, '{"tags":["aa","b"]}')
    press('Remove: Tags 1')
    await submit()
    fireEvent.click(control('Leave empty: Tags'))
    rerender(<StreamingForm from={second} />)
    await finish(second, '{"tags":["cc","dd"]}')
    fireEvent.click(control('Leave empty: Tags'))
    expect(values()).toEqual(['cc', 'dd'])
  })

  test('an item that is added and removed leaves no trace', async () => {
    const { stream, submitted } = setUp(z.array(z.string()).min(1).optional())
    await finish(stream, '{}')
    press('Add: Tags')
    enter('Tags 1', 'gone')
    press('Remove: Tags 1')
    await submit()
    press('Add: Tags')
    expect([submitted(), values()]).toEqual([[undefined], ['']])
  })

  test('a list with every item removed is empty, and not its default', async () => {
    const { stream, submitted } = setUp(z.array(z.string()).default(['new']))
    await finish(stream, '{"tags":["a"]}')
    press('Remove: Tags 1')
    await submit()
    expect(submitted()).toEqual([[]])
  })

  test('a tuple has a control for each place, and no buttons', async () => {
    const { stream, submitted } = setUp(z.tuple([z.string(), z.number()]))
    await finish(stream, '{"tags":["a"]}')
    expect(screen.queryByRole('button', { name: /Add|Remove/ })).toBeNull()
    enter('Tags 2', '2')
    await submit()
    expect(submitted()).toEqual([['a', 2]])
  })

  test("where the schema has no shape, a submit brings out an added item's members", async () => {
    const schema = v.object({ tags: v.array(v.object({ count: v.number() })) })
    const { stream, submitted } = setUp(undefined, schema)
    await finish(stream, '{"tags":[{"count":1}]}')
    press('Remove: tags 1')
    press('Add: tags')
    await submit()
    enter('count', '2')
    await submit()
    expect(submitted()).toEqual([[{ count: 2 }]])
  })
})
