import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'
import { bundleBuilt } from './bundle.js'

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

/**
 * Serves the page that runs `entry` on loopback. Its requests to /answer get the tokens that
 * `answerTo(body)` returns, at a model's pace, with `answerType` as their content type.
 */
export async function serve(entry, answerType, answerTo) {
  const { script } = await bundleBuilt({ entryPoints: [entry] })
  const server = createServer(async (request, response) => {
    const { url } = request
    // Without nosniff, Chromium holds back the start of plain text.
    const as = (type) =>
      response.writeHead(200, { 'content-type': type, 'x-content-type-options': 'nosniff' })
    if (url === '/answer') play(answerTo(await json(request)), as(answerType))
    else if (url === '/main.js') as('text/javascript').end(script)
    else as('text/html').end(PAGE)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close() }
}
