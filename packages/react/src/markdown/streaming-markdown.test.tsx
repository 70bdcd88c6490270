import { render, screen } from '@testing-library/react'
import { createStream, createTurn, type TextPart } from 'fieldstream'
import { Children, type ComponentProps, createRef, type ReactNode, StrictMode } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { finish, frame, until, write } from '../testing/frames.ts'
import { StreamingTurn } from '../turn/streaming-turn.tsx'
import { StreamingMarkdown } from './streaming-markdown.tsx'

const schema = z.object({ body: z.string() })

/** A stream whose `body` the test writes as plain text. */
function answer(start = '') {
  const stream = createStream({ schema })
  const inJson = (text: string) => JSON.stringify(text).slice(1, -1)
  stream.write(`{"body":"${inJson(start)}`)
  return {
    stream,
    body: stream.field('body'),
    add: (text: string) => write(stream, inJson(text)),
    close: () => finish(stream, '"}'),
  }
}
const root = () => document.querySelector('[data-fieldstream="markdown"]') as HTMLElement
const all = (selector: string) => [...root().querySelectorAll(selector)]

test('shows its placeholder until there is more than half a mark, and then the text', async () => {
  const { stream, add, close } = answer()
  const ref = createRef<HTMLElement>()
  render(
    <StreamingMarkdown from={stream} path="body" as="article" placeholder="…" id="a" ref={ref} />,
    { wrapper: StrictMode },
  )
  expect(ref.current).toBe(document.querySelector('article#a[dir="auto"][aria-busy]'))
  await add('**')
  expect(root().innerHTML).toBe('…')
  await add('Hi')
  expect(root().innerHTML).toBe('<p data-caret=""><strong>Hi</strong></p>')
  await add('** &copy; <b>')
  await close()
  expect(root().innerHTML).toBe('<p><strong>Hi</strong> © &lt;b&gt;</p>')
  expect(root().dataset.status).toBe('complete')
  await until(() =>
    expect(document.querySelector('[aria-live]')?.textContent).toBe('Answer finished.'),
  )
})

test('keeps what arrived when it is cut off, unless it has a fallback', async () => {
  const { stream, body } = answer('**Half')
  const { rerender } = render(<StreamingMarkdown from={body} />)
  await frame(() => stream.abort())
  expect(root().innerHTML).toBe('<p><strong>Half</strong></p>')
  rerender(<StreamingMarkdown from={body} fallback={({ value }) => `Lost ${value}`} />)
  expect(root().innerHTML).toBe('Lost **Half')
})

test("draws a turn's text parts, whose ends are not the answer's", async () => {
  const Prose = ({ part }: { part: TextPart }) => <StreamingMarkdown from={part.text} />
  const said = () => document.querySelector('[aria-live]')?.textContent
  const turn = createTurn()
  render(<StreamingTurn from={turn} text={Prose} />)
  const { readable, writable } = new TransformStream<string>()
  const model = writable.getWriter()
  const step = turn.read(readable)
  await frame(() => model.write('[Docs](/a) say `{"a": 1}` is **fi'))
  await until(() => expect(root().textContent).toBe('Docs say {"a": 1} is fi'))
  await frame(() => model.write('ne**').then(() => model.close()))
  await step
  await until(() => expect(root().dataset.status).toBe('complete'))
  expect(root().innerHTML).toBe(
    '<p><a href="/a">Docs</a> say <code>{"a": 1}</code> is <strong>fine</strong></p>',
  )
  expect(said()).toBe('')
  await frame(() => turn.end())
  expect(said()).toBe('Answer finished.')
})

test('lets a burst out evenly with `smooth`', async () => {
  const { body, add, close } = answer()
  render(<StreamingMarkdown from={body} smooth />)
  await add(`**${'word '.repeat(40)}end**`)
  expect(root().textContent).toMatch(/^word [^*e]*$/)
  await close()
  await until(() => expect(root().textContent).toMatch(/word end$/))
})

test('loads only the images that `images` allows, and asks again when it changes', async () => {
  const { body, close } = answer('![ours](/a.png) ![theirs](//a.example/?q=1) ![odd](data:,a)')
  const { rerender } = render(<StreamingMarkdown from={body} />)
  await close()
  expect(all('img')).toEqual([])
  expect(root().textContent).toBe('ours theirs odd')

  const images = vi.fn((url: string) => url.startsWith('/'))
  rerender(<StreamingMarkdown from={body} images={images} />)
  expect(all('img').map((image) => image.getAttribute('src'))).toEqual(['/a.png'])
  expect(images.mock.calls).toEqual([['/a.png'], ['https://a.example/?q=1']])

  const img = vi.fn(() => null)
  rerender(
    <StreamingMarkdown from={body} images={(async () => false) as never} components={{ img }} />,
  )
  expect(img).not.toHaveBeenCalled()
})

test('renders no finished block, item or row again, whatever is written inline', async () => {
  const renders: unknown[] = []
  const counted = (Tag: 'p' | 'li' | 'td') =>
    function Counted(props: { children?: ReactNode }) {
      renders.push(props.children)
      return <Tag {...props} />
    }
  const [p, li, td] = [counted('p'), counted('li'), counted('td')]
  const { body, add, close } = answer()
  const view = () => (
    <StreamingMarkdown from={body} components={{ p, li, td }} images={() => true} />
  )
  const { rerender } = render(view())

  const numbered = (line: (index: number) => string) =>
    Array.from({ length: 55 }, (_, index) => line(index))
  const lines = [
    ...numbered((index) => `- item ${index}\n`),
    '\n| head |\n|-|\n',
    ...numbered((index) => `| cell ${index} |\n`),
    ...numbered((index) => `\ntext ${index}\n`),
  ]
  for (const line of lines) await add(line)
  rerender(view())
  await close()
  expect(renders).toHaveLength(3 * 55)
  expect(new Set(renders).size).toBe(3 * 55)
})

test('a long list is one list that keeps counting, and a long table is one table', () => {
  const { body } = answer(`${'3. item\n'.repeat(120)}\n| head |\n|-|\n${'| cell |\n'.repeat(120)}`)
  render(<StreamingMarkdown from={body} />)
  expect(screen.getAllByRole('list')).toHaveLength(1)
  expect(all('ol[start="3"] li')).toHaveLength(120)
  expect(all('li').at(-1)?.getAttribute('value')).toBe('122')
  expect(all('table > tbody').map(({ children }) => children.length)).toEqual([50, 50, 20])
})

test("a list's component gets the items as its children", () => {
  const { body } = answer('1. a\n2. b\n3. c')
  const ol = ({ children }: ComponentProps<'ol'>) => <p>{Children.count(children)} steps</p>
  render(<StreamingMarkdown from={body} components={{ ol }} />)
  expect(root().textContent).toBe('3 steps')
})

test('a task is a box named by its text', () => {
  render(<StreamingMarkdown from={answer('- [x] Buy *tea*\n- [ ] Brew\n').body} />)
  expect(screen.getByRole('checkbox', { checked: true, name: 'Buy tea' })).toHaveProperty(
    'disabled',
    true,
  )
})

test('each block finds its own direction, unless one is given', () => {
  const { body } = answer('Hello\n\nשלום')
  const { rerender } = render(<StreamingMarkdown from={body} />)
  expect(screen.getByText('שלום').dir).toBe('auto')
  rerender(<StreamingMarkdown from={body} dir="rtl" />)
  expect(screen.getByText('שלום').closest('[dir]')).toHaveProperty('dir', 'rtl')
})

test('highlights a fence once it has ended, and gives a `code` component its whole text', async () => {
  const highlight = vi.fn((lines: string) => <mark>{lines}</mark>)
  const { body, add } = answer('```js title\na\n')
  const { rerender } = render(<StreamingMarkdown from={body} highlight={highlight} />)
  await add('b\n```\n\nSo')
  await add(' on')
  expect(highlight.mock.calls).toEqual([['a\nb\n', 'js']])
  expect(all('pre > code.language-js > mark')).toHaveLength(1)

  const code = ({ children }: ComponentProps<'code'>) => JSON.stringify(children)
  rerender(<StreamingMarkdown from={body} components={{ code }} />)
  expect(all('pre')[0]?.textContent).toBe('"a\\nb\\n"')
})

test('keeps the fence and the inner list of an item whose list turns loose', async () => {
  const highlight = vi.fn((lines: string) => lines)
  const { body, add } = answer('1. **Run** it:\n   ```sh\n   x\n   ```\n   - sub\n')
  render(<StreamingMarkdown from={body} highlight={highlight} />)
  const blocks = all('pre, ul')
  await add('\n2. b')
  expect(all('ol > li > p')).toHaveLength(2)
  expect(blocks.map(({ isConnected }) => isConnected)).toEqual([true, true])
  expect(highlight).toHaveBeenCalledOnce()
})

test('draws a paragraph of thousands of marks', async () => {
  render(<StreamingMarkdown from={answer('`a` '.repeat(3000)).body} />)
  expect(all('p > code')).toHaveLength(3000)
})

test('renders on the server, and hydrates', async () => {
  const { body, add } = answer(
    `# A &amp; B\n\n${'- a\n'.repeat(60)}\n| a |\n|-|\n| b |\n\n\`\`\`\n\nc\n\`\`\`\n\n**d`,
  )
  const container = document.body.appendChild(document.createElement('div'))
  container.innerHTML = renderToString(<StreamingMarkdown from={body} />)
  const [heading] = all('h1')
  expect(heading?.textContent).toBe('A & B')
  render(<StreamingMarkdown from={body} />, { container, hydrate: true })
  await add('e')
  expect(all('h1')[0]).toBe(heading)
  expect(all('strong')[0]?.textContent).toBe('de')
})
