import { createStream } from 'fieldstream'
import { StreamingMarkdown } from 'fieldstream/react'
import { createRoot } from 'react-dom/client'
import Markdown from 'react-markdown'
import remarkGfm from 'remark-gfm'
import { Streamdown } from 'streamdown'

const root = createRoot(document.querySelector('main'))
const plugins = [remarkGfm]

/** A peer is given the whole text so far. It reads no JSON, which Fieldstream does. */
function peer(draw) {
  let text = ''
  return (chunk) => {
    text += chunk
    root.render(draw(text))
  }
}

/** Each makes a function that takes the answer's next chunk. */
const CONTENDERS = {
  StreamingMarkdown() {
    const stream = createStream()
    stream.write('{"body":"')
    root.render(<StreamingMarkdown from={stream} path="body" />)
    return (chunk, isLast) => {
      stream.write(JSON.stringify(chunk).slice(1, -1) + (isLast ? '"}' : ''))
      if (isLast) stream.end()
    }
  },
  // Without the buttons on its tables and code, which the others do not draw.
  Streamdown: () => peer((text) => <Streamdown controls={false}>{text}</Streamdown>),
  'react-markdown': () => peer((text) => <Markdown remarkPlugins={plugins}>{text}</Markdown>),
}

const nextFrame = () => new Promise(requestAnimationFrame)

window.play = async (name, chunks) => {
  const add = CONTENDERS[name]()
  for (const [index, chunk] of chunks.entries()) {
    add(chunk, index === chunks.length - 1)
    await nextFrame()
  }
  while (!document.querySelector('main').textContent.endsWith('The end.')) await nextFrame()
}
