import { once } from 'node:events'
import { request } from 'node:http'
import { text } from 'node:stream/consumers'
import { describe, expect, inject, test } from 'vitest'
import { ask as askChat, LAST, untilAnswered } from './chat.js'
import { expectOutcome, openPlayground, setSchema, TITLE } from './playground.js'
import { expectText, open, press } from './tab.js'
import { askLive, withMockVendor } from './vendor.js'

const KEY = 'made-up-key-0123456789'

/** Asks the keyless dev server, with headers that a browser would not let a page set. */
async function ask(path, headers = {}, body = undefined) {
  const options = { method: body ? 'POST' : 'GET', headers }
  const [response] = await once(request(inject('dev') + path, options).end(body), 'response')
  return `${response.statusCode} ${await text(response)}`
}

describe('with no key', () => {
  const JSON_TYPE = { 'content-type': 'application/json' }

  test('the server is on loopback, and refuses other hosts and origins', async () => {
    expect(new URL(inject('dev')).hostname).toBe('127.0.0.1')
    expect(await ask('api/providers')).toBe('200 {"ready":[]}')
    for (const path of ['', 'api/providers']) {
      expect(await ask(path, { host: 'other.example' })).toMatch(/^403/)
      expect(await ask(path, { origin: 'https://other.example' })).toMatch(/^403/)
    }
  })

  test('a bad request is told why', async () => {
    expect(await ask('api/chat', {}, '{}')).toMatch(/^415.*application\/json/)
    expect(await ask('api/chat', JSON_TYPE, '{')).toBe('400 The request is not JSON.')
    expect(await ask('api/chat', JSON_TYPE, '{}')).toMatch(/^400.*messages/s)
    const live = JSON.stringify({ provider: 'anthropic', prompt: 'Hi', jsonSchema: {} })
    expect(await ask('api/live', JSON_TYPE, live)).toMatch(/^400 Set ANTHROPIC_API_KEY/)
  })

  test('a request that is dropped halfway does not disturb the page', async () => {
    const page = await openPlayground(inject('dev'))
    await expectOutcome(page).toBe('complete')
    const dropped = request(`${inject('dev')}api/replay`, { method: 'POST', headers: JSON_TYPE })
    dropped.on('error', () => {}).write('{"text":')
    await ask('api/providers')
    dropped.destroy()
    await press(page, 'Code answer')
    await expectText(page, '.by-field').toContain('jitter')
    expect(await page.locator('vite-error-overlay').count()).toBe(0)
  })

  test.each([
    ['dev', 'Set OPENAI_API_KEY in .env'],
    ['built', 'A live model needs the dev server'],
  ])('the %s page says what to set', async (server, words) => {
    const page = await open(inject(server))
    await page.getByRole('radio', { name: 'Live model' }).check()
    await expect.poll(() => page.innerText('.output')).toContain(words)
  })
})

describe('with a key for a mock vendor', () => {
  const mock = withMockVendor(`OPENAI_API_KEY=${KEY}`)
  const { nextCall } = mock

  async function openLive(options) {
    const page = await openPlayground(mock.dev.url, options)
    await setSchema(page, 'z.object({ title: z.string(), note: z.string().optional() })')
    await askLive(page)
    return page
  }

  test('a live answer fills the page, and can then be scrubbed', async () => {
    const page = await openLive()
    const call = await nextCall()
    expect(call.headers.authorization).toBe(`Bearer ${KEY}`)
    expect(call.body.messages.at(-1).content).toBe('A soup')
    expect(call.body.response_format.json_schema.schema.properties).toHaveProperty('title')
    call.say('{"title":"Leek')
    await expectText(page, TITLE).toBe('Leek')
    call.say(' soup","note":null}')
    call.end()
    await expectOutcome(page).toBe('complete')
    await page.getByLabel('Position').fill('12')
    await expectText(page, TITLE).toBe('Le')
  })

  test('stopping closes the connection to the vendor', async () => {
    const page = await openLive()
    const call = await nextCall()
    call.say('{"title":"Le')
    await expectText(page, TITLE).toBe('Le')
    await press(page, 'Stop')
    await call.closed
    await expectOutcome(page).toMatch(/^interrupted/)
    expect(await page.textContent(TITLE)).toBe('Le')
  })

  test('the key never reaches the page, even where the vendor quotes it', async () => {
    const received = []
    const page = await openLive({
      before: (context) => context.on('response', (it) => received.push(it.text().catch(() => ''))),
    })
    const { response } = await nextCall()
    response.writeHead(401, { 'content-type': 'application/json' })
    response.end(JSON.stringify({ error: { message: `Incorrect key ${KEY}` } }))
    await expectOutcome(page).toMatch(/http.*Incorrect key/)
    const all = [await page.content(), ...(await Promise.all(received))].join()
    expect(all).toContain('{"ready":["openai"]')
    expect(all.includes(KEY)).toBe(false)
  })

  test('the .env file is not served', async () => {
    for (const query of ['', '?raw']) {
      const response = await fetch(`${mock.dev.url}@fs${mock.dev.folder}/.env${query}`)
      expect([response.status, (await response.text()).includes(KEY)]).toEqual([403, false])
    }
  })

  test('the chat runs the model’s tools, sends its history, and outlasts a reload', async () => {
    const page = await open(`${mock.dev.url}chat.html`)
    await expectText(page, '.model-note').toBe('Answers come from OpenAI.')
    await askChat(page, 'Hi')
    const first = await nextCall()
    expect(first.headers.authorization).toBe(`Bearer ${KEY}`)
    first.use('savings', { plan: 'Jar', why: 'Simple', monthly: 10, percent: 0, years: 1 })
    const afterTool = await nextCall()
    afterTool.end('Hello')
    await untilAnswered(page)
    expect(await page.textContent('.answer')).toBe('savingsJarSimple0% a year120Hello')

    await askChat(page, 'More')
    const second = await nextCall()
    expect(second.body.messages.slice(1)).toMatchObject([
      { role: 'user', content: 'Hi' },
      { role: 'assistant', tool_calls: [{ function: { name: 'savings' } }] },
      { role: 'tool', content: expect.stringContaining('120') },
      { role: 'assistant', content: 'Hello' },
      { role: 'user', content: 'More' },
    ])
    second.say('Half of it')
    await expectText(page, LAST).toContain('Half of i')
    await page.reload()
    second.say(', and the rest')
    await expectText(page, LAST).toBe('MoreHalf of it, and the rest')
    await press(page, 'Stop')
    await second.closed

    await press(page, 'Retry')
    const { response } = await nextCall()
    response.writeHead(401, { 'content-type': 'application/json' })
    response.end(JSON.stringify({ error: { message: `Incorrect key ${KEY}` } }))
    await expectText(page, `${LAST} [role=alert]`).toContain('Incorrect key [key]')
  })
})
