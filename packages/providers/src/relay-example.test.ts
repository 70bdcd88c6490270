// @vitest-environment jsdom
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fireEvent, render, screen } from '@testing-library/react'
import { parseStream } from 'fieldstream'
import { createElement } from 'react'
import { expect, onTestFinished, test, vi } from 'vitest'
import { fakeVendor, KEY } from './testing/vendor-server.ts'

/** The code block of a page that begins with `start`. */
function block(page, start) {
  const text = readFileSync(join(import.meta.dirname, '../../..', page), 'utf8')
  return text.slice(text.indexOf(start)).split('```')[0]
}

/** Imports the README's code block that begins with `start`. */
function load(start) {
  // Inside the project, so that its imports resolve, and hidden from the other tools.
  const folder = mkdtempSync(join(import.meta.dirname, '../.example-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const path = join(folder, 'example.tsx')
  writeFileSync(path, block('README.md', start))
  return import(path)
}

test('the server and the client in the README work together', async () => {
  const text = ['{"title":"Soup","steps":["Chop",', '"Boil"]}']
  const { url, requests } = await fakeVendor('chat', { text })
  vi.stubEnv('OPENAI_API_KEY', KEY)
  vi.stubEnv('OPENAI_BASE_URL', url)
  const { POST } = await load('import { toResponse }')
  const { Recipe } = await load('import { StreamingField,')

  const network = fetch
  vi.stubGlobal('fetch', (target, init) =>
    target === '/api/recipe' ? POST(new Request(url + target, init)) : network(target, init),
  )
  // Otherwise the SDK takes jsdom for a browser.
  vi.stubGlobal('navigator', undefined)
  onTestFinished(() => vi.unstubAllGlobals())

  render(createElement(Recipe))
  fireEvent.click(screen.getByRole('button'))
  await screen.findByText('Boil', {}, { timeout: 20_000 })
  expect(screen.getByRole('heading').textContent).toBe('Soup')
  expect(requests[0].body.messages.at(-1).content).toBe('A recipe for soup')
})

test("the manual's sample of the format reads as it says", async () => {
  const stream = parseStream(block('docs/relay.md', 'id: 0\n'))
  expect(await stream.done()).toEqual({ title: 'Soup' })
  expect(stream.text).toHaveLength(16)
})
