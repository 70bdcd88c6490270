import { createStream } from 'fieldstream'
import { StreamingCode, StreamingMarkdown } from 'fieldstream/react'
import { createRoot } from 'react-dom/client'
import 'fieldstream/styles.css'

const streams = { markdown: createStream(), code: createStream() }
for (const stream of Object.values(streams)) stream.write('{"body":"')

window.add = (name, text) => streams[name].write(JSON.stringify(text).slice(1, -1))
window.finish = (name) => {
  streams[name].write('"}')
  streams[name].end()
}

createRoot(document.querySelector('main')).render(
  <div style={{ font: '16px/1.5 sans-serif', maxInlineSize: '46rem', margin: 'auto' }}>
    <StreamingMarkdown id="markdown" from={streams.markdown} path="body" />
    <StreamingCode id="code" from={streams.code} path="body" />
  </div>,
)
