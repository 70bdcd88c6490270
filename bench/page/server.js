import { once } from 'node:events'
import { createServer } from 'node:http'
import { setTimeout } from 'node:timers/promises'
import { bundle } from './bundle.js'

const TOKENS_A_SECOND = 500
const PAGE = `<!doctype html><meta charset="utf-8">
<style>table { table-layout: fixed; width: 100% }</style>
<main></main><script type="module" src="/main.js"></script>`

async function play(tokens, response) {
  const start = performance.now()
  for (const [index, token] of tokens.entries()) {
    const wait = start + (index * 1000) / TOKENS_A_SECOND - performance.now()
    if (wait > 0) await setTimeout(wait)
    response.write(token)
  }
  response.end()
}

/** Serves the page on loopback, and `tokens` at a model's pace as the answer to its request. */
export async function serve(tokens) {
  const { script } = await bundle({ entryPoints: ['bench/page/main.jsx'] })
  const server = createServer(({ url }, response) => {
    // Without nosniff, Chromium holds back the start of plain text.
    const as = (type) =>
      response.writeHead(200, { 'content-type': type, 'x-content-type-options': 'nosniff' })
    if (url === '/answer') play(tokens, as('text/plain; charset=utf-8'))
    else if (url === '/main.js') as('text/javascript').end(script)
    else as('text/html').end(PAGE)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close() }
}
