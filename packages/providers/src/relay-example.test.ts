// @vitest-environment jsdom
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fireEvent, render, screen } from '@testing-library/react'
import { parseStream } from 'fieldstream'
import { createElement } from 'react'
import { expect, onTestFinished, test, vi } from 'vitest'
import { fakeVendor, KEY } from './testing/vendor-server.ts'

const page = readFileSync(join(import.meta.dirname, '../../../docs/relay.md'), 'utf8')
const block = (start) => page.slice(page.indexOf(start)).split('```')[0]

/** Imports the code block that begins with the comment `// ${file}`. */
function load(file) {
  // Inside the project, so that its imports resolve, and hidden from the other tools.
  const folder = mkdtempSync(join(import.meta.dirname, '../.example-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const path = join(folder, file.split('/').at(-1))
  writeFileSync(path, block(`// ${file}`))
  return import(path)
}

test('the server and the client in docs/relay.md work together', async () => {
  const text = ['{"title":"Soup","steps":["Chop",', '"Boil"]}']
  const { url, requests } = await fakeVendor('chat', { text })
  vi.stubEnv('OPENAI_API_KEY', KEY)
  vi.stubEnv('OPENAI_BASE_URL', url)
  const { POST } = await load('app/api/recipe/route.ts')
  const { Recipe } = await load('app/recipe.tsx')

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

test('its sample of the format reads as it says', async () => {
  const stream = parseStream(block('id: 0\n'))
  expect(await stream.done()).toEqual({ title: 'Soup' })
  expect(stream.text).toHaveLength(16)
})
