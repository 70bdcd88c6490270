import { render } from '@testing-library/react'
import { createStream } from 'fieldstream'
import { renderToString } from 'react-dom/server'
import { expect, test, vi } from 'vitest'
import { finish, write } from '../testing/frames.ts'
import { StreamingCode } from './streaming-code.tsx'

const inJson = (text: string) => JSON.stringify(text).slice(1, -1)

function code(start = '') {
  const stream = createStream()
  stream.write(`{"code":"${inJson(start)}`)
  return stream
}

test('keeps whitespace, and highlights each group once, when it is finished', async () => {
  const stream = code()
  const calls: string[] = []
  const view = () => (
    <StreamingCode
      from={stream}
      path="code"
      highlight={(lines) => calls.push(lines) && <b>{lines}</b>}
    />
  )
  const { container, rerender } = render(view())
  const text = `\n${'\t <a>  b \r\n'.repeat(120)}end`
  for (let start = 0; start < text.length; start += 37) {
    await write(stream, inJson(text.slice(start, start + 37)))
    rerender(view())
    expect(container.textContent).toBe(text.slice(0, start + 37))
  }
  expect(calls).toHaveLength(2)
  await finish(stream, '"}')
  expect(calls).toHaveLength(3)
  expect(calls.join('')).toBe(text)
  expect(container.querySelectorAll('pre[data-status="complete"] > code b')).toHaveLength(3)
})

test('uses a highlighter that comes late, and outlives one that throws', async () => {
  const stream = code('a')
  const { container, rerender } = render(<StreamingCode from={stream} path="code" language="x" />)
  await finish(stream, '"}')
  const error = new Error('No such language')
  const highlight = vi.fn(() => {
    throw error
  })
  vi.mocked(console.error).mockImplementation(() => {})
  rerender(<StreamingCode from={stream} path="code" language="x" highlight={highlight} />)
  expect(highlight.mock.calls).toEqual([['a', 'x']])
  expect(container.querySelector('pre')?.innerHTML).toBe('<code class="language-x">a</code>')
  expect(vi.mocked(console.error).mock.calls).toEqual([[error]])
  vi.mocked(console.error).mockClear()
})

test('renders on the server', () => {
  expect(renderToString(<StreamingCode from={code('\n a < b')} path="code" />)).toContain(
    '<code>\n a &lt; b</code></pre>',
  )
})
