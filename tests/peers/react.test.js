// @vitest-environment jsdom
import { createStream } from 'fieldstream'
import { StreamingField } from 'fieldstream/react'
import { createElement, version } from 'react'
import { createRoot } from 'react-dom/client'
import { expect, test, vi } from 'vitest'
import lowest from './package.json' with { type: 'json' }

// All of the React tests run on the last release of 18, in tests/react-18.
test('a field fills in', async () => {
  expect(version).toBe(lowest.devDependencies.react)
  const stream = createStream()
  const container = document.createElement('div')
  const root = createRoot(container)
  root.render(createElement(StreamingField, { from: stream, path: 'title' }))
  stream.write('{"title":"So')
  await vi.waitFor(() => expect(container.textContent).toBe('So'))
  stream.write('up"}')
  await vi.waitFor(() => expect(container.textContent).toBe('Soup'))
  root.unmount()
})
