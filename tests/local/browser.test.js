import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { AutoTokenizer } from '@huggingface/transformers'
import { build, preview } from 'vite'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { launchChromium } from '../browser/chromium.js'
import { writeManual } from './testing/manual.js'
import { local, MANUAL_MODEL, models } from './testing/paths.js'

const RUNTIME = 'ort-wasm-simd-threaded.asyncify'

/** Points the manual's worker at this server, and lets the test steer, count and hold it. */
const SETUP = `
  import { env, PreTrainedModel, random } from '@huggingface/transformers'
  env.allowRemoteModels = false
  env.allowLocalModels = true
  env.localModelPath = '/models/'
  env.backends.onnx.wasm.wasmPaths = { mjs: '/${RUNTIME}.mjs', wasm: '/${RUNTIME}.wasm' }
  random.seed(1)

  Object.assign(self, { passes: 0, running: 0, holdAt: Infinity, wanted: [] })
  addEventListener('message', ({ ports }) => {
    ports[0].addEventListener('message', () => (self.stopped = true))
  })
  const { forward, generate } = PreTrainedModel.prototype
  PreTrainedModel.prototype.forward = async function (inputs) {
    while (self.passes >= self.holdAt) await new Promise((resolve) => setTimeout(resolve, 10))
    const outputs = await forward.call(this, inputs)
    outputs.logits.data[self.wanted[self.passes++]] = 1000
    return outputs
  }
  PreTrainedModel.prototype.generate = function (options) {
    self.running++
    return generate.call(this, options).finally(() => self.running--)
  }`

const ENTRY = `
  import { createRoot } from 'react-dom/client'
  import { Recipe } from './recipe.tsx'
  createRoot(document.querySelector('main')).render(<Recipe />)`

let server, browser, origin

beforeAll(async () => {
  const root = writeManual('browser')
  const write = (name, text) => writeFileSync(join(root, name), text)
  write('setup.js', SETUP)
  write('worker.ts', `import './setup.js'\n${readFileSync(join(root, 'worker.ts'))}`)
  write('entry.tsx', ENTRY)
  write('index.html', '<main></main><script type="module" src="entry.tsx"></script>')

  const config = { root, configFile: false, logLevel: 'error', worker: { format: 'es' } }
  await build(config)
  cpSync(join(models, MANUAL_MODEL), join(root, 'dist/models', MANUAL_MODEL), { recursive: true })
  for (const name of [`${RUNTIME}.mjs`, `${RUNTIME}.wasm`]) {
    cpSync(join(local, 'node_modules/onnxruntime-web/dist', name), join(root, 'dist', name))
  }
  server = await preview({ ...config, appType: 'mpa', preview: { host: '127.0.0.1', port: 0 } })
  origin = server.resolvedUrls.local[0]
  // No name resolves, so nothing can come from a hub or a CDN.
  browser = await launchChromium({
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  })
})

afterAll(async () => {
  await browser?.close()
  await server?.close()
})

test("the manual's page and worker write a recipe, and can be stopped", async () => {
  const page = await browser.newPage()
  page.setDefaultTimeout(120_000)
  const faults = []
  page.on('pageerror', (error) => faults.push(error))
  page.on(
    'request',
    (request) => /^(blob:)?http:\/\/127\./.test(request.url()) || faults.push(request.url()),
  )
  const [worker] = await Promise.all([page.waitForEvent('worker'), page.goto(origin)])
  const click = (name) => page.getByRole('button', { name }).click()
  const inWorker = (read) => expect.poll(() => worker.evaluate(read), { timeout: 120_000 })
  const tell = (state) => worker.evaluate((it) => void Object.assign(self, it), state)
  const titleIs = (text) =>
    expect.poll(() => page.locator('h1').textContent(), { timeout: 120_000 }).toBe(text)

  // Left to itself the model writes noise, so only the grammar can make this complete.
  await click('Write a recipe')
  await page.waitForSelector('article[data-status=complete], [role=alert]')
  expect(await page.getByRole('alert').allTextContents()).toEqual([])

  const tokenizer = await AutoTokenizer.from_pretrained(MANUAL_MODEL)
  const start = tokenizer.encode('{"title": "Hot').length
  await tell({ wanted: tokenizer.encode('{"title": "Hot fish soup"'), passes: 0, holdAt: start })
  await click('Write a recipe')
  await titleIs('Hot')
  await tell({ holdAt: start + 1 })
  await titleIs('Hot fish')

  await click('Stop')
  await inWorker(() => self.stopped).toBe(true)
  await tell({ holdAt: Infinity })
  await inWorker(() => self.running).toBe(0)
  expect(await worker.evaluate(() => self.passes)).toBe(start + 2)
  await titleIs('Hot fish')
  expect(faults).toEqual([])
})
