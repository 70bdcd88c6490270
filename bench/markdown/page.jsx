import { createStream } from 'fieldstream'
import { StreamingField, StreamingMarkdown } from 'fieldstream/react'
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

function ours(Component) {
  const stream = createStream()
  stream.write('{"body":"')
  root.render(<Component from={stream} path="body" />)
  return (chunk, isLast) => {
    stream.write(JSON.stringify(chunk).slice(1, -1) + (isLast ? '"}' : ''))
    if (isLast) stream.end()
  }
}

/** Each makes a function that takes the answer's next chunk. */
const CONTENDERS = {
  'StreamingField, as plain text': () => ours(StreamingField),
  StreamingMarkdown: () => ours(StreamingMarkdown),
  // Without the buttons on its tables and code, which the others do not draw.
  Streamdown: () => peer((text) => <Streamdown controls={false}>{text}</Streamdown>),
  'react-markdown': () => peer((text) => <Markdown remarkPlugins={plugins}>{text}</Markdown>),
}

const nextFrame = () => new Promise(requestAnimationFrame)

const TOKENS_A_FRAME = 4
const TOKENS_A_SECOND = 500

/** Each hands `tokens` to `add` at a model's pace. */
const PACES = {
  /** As when an app throttles its updates. A slow page still draws every one of them. */
  async frame(tokens, add) {
    while (tokens.length) {
      add(tokens.splice(0, TOKENS_A_FRAME).join(''), !tokens.length)
      await nextFrame()
    }
  },
  /** As from the network. A page that falls behind gets all that is due in one chunk. */
  async token(tokens, add) {
    const start = performance.now()
    for (let sent = 0; sent < tokens.length; ) {
      await new Promise((resolve) => setTimeout(resolve))
      const due = Math.ceil(((performance.now() - start) * TOKENS_A_SECOND) / 1000)
      if (due > sent) add(tokens.slice(sent, due).join(''), due >= tokens.length)
      sent = due
    }
  },
}

window.play = async (name, pace, tokens) => {
  await PACES[pace](tokens, CONTENDERS[name]())
  while (!document.querySelector('main').textContent.endsWith('The end.')) await nextFrame()
}
