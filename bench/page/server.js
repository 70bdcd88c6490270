import { once } from 'node:events'
import { createServer } from 'node:http'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const TOKENS_A_SECOND = 500
const PAGE = `<!doctype html><meta charset="utf-8">
<style>table { table-layout: fixed; width: 100% }</style>
<main></main><script type="module" src="/main.js"></script>`

async function bundle() {
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(new URL('../..', import.meta.url)),
    entryPoints: ['bench/page/main.jsx'],
    // Not the repository's own, whose paths lead to the source. Users get dist/.
    tsconfigRaw: {},
    // An alias is resolved from the root, so every contender gets the same copy.
    alias: { react: 'react', zod: 'zod' },
    define: { 'process.env.NODE_ENV': '"production"' },
    jsx: 'automatic',
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  })
  return outputFiles[0].text
}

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
  const script = await bundle()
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
