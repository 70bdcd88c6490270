// @vitest-environment node
import { createStream, toReadable } from 'fieldstream'
import { render } from 'svelte/server'
import { expect, test } from 'vitest'
import Recipe from './testing/recipe.svelte'

const textOf = (options: object) =>
  render(Recipe, { props: { options } }).body.replace(/<.*?>/g, '')

test('renders finished text on the server', () => {
  expect(textOf({ text: '{"title":"Soup","note":"Hot"}', done: true })).toBe('Soup|Hot|complete')
})

test('leaves `initial` unread on the server', async () => {
  const initial = toReadable(createStream())
  expect(textOf({ initial })).toBe('||pending')
  await new Promise((resolve) => setTimeout(resolve))
  expect(initial.locked).toBe(false)
})
