import { readFileSync } from 'node:fs'
import { createAnthropic } from '@ai-sdk/anthropic'
import Anthropic from '@anthropic-ai/sdk'
import { Output, ToolLoopAgent, tool } from 'ai'
import { parseTurn, pipeToResponse } from 'fieldstream'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { serveApp } from './bundle.js'
import { expectText, open, press, seriousFaults } from './tab.js'
import { mockAnthropic } from './turn/anthropic.js'
import { schema, tools } from './turn/schemas.js'
import { toolLoop } from './turn/tool-loop.js'

const MODEL = 'claude-sonnet-4-5'
const QUESTION = 'Lisbon or Oslo?'

/** The two ways to ask an AI SDK agent for a structured answer. */
const BY_OUTPUT = { output: Output.object({ schema }) }
const BY_PROMPT = { instructions: `End with this JSON: ${JSON.stringify(z.toJSONSchema(schema))}` }

function startAgent(settings, url, execute, response) {
  const leaving = new AbortController()
  response.on('close', () => leaving.abort())
  const agent = new ToolLoopAgent({
    model: createAnthropic({ baseURL: `${url}v1`, apiKey: 'test' })(MODEL),
    tools: { weather: tool({ inputSchema: tools.weather, execute }) },
    ...settings,
  })
  return agent.stream({ prompt: QUESTION, abortSignal: leaving.signal })
}

// Each route answers from the vendor at `url`. One that relays resolves to its own turn.

const relayAgent = (settings) => async (url, run, response) => {
  const { fullStream } = await startAgent(settings, url, run, response)
  const turn = parseTurn(fullStream, { tools, schema })
  pipeToResponse(turn, response)
  return turn
}

async function relayLoop(url, run, response) {
  const request = {
    model: MODEL,
    max_tokens: 4096,
    tools: [{ name: 'weather', input_schema: z.toJSONSchema(tools.weather) }],
    messages: [{ role: 'user', content: QUESTION }],
  }
  const turn = toolLoop(new Anthropic({ baseURL: url, apiKey: 'test' }), request, run)
  pipeToResponse(turn, response)
  return turn
}

async function aiSdkRoute(url, run, response) {
  const result = await startAgent(BY_PROMPT, url, run, response)
  result.pipeUIMessageStreamToResponse(response, { onError: () => 'Something went wrong.' })
}

/** A page that has asked `route`. The test plays both the vendor and the tools. */
async function ask(route) {
  const vendor = await mockAnthropic()
  const running = new Map()
  const run = ({ city }) => new Promise((resolve, reject) => running.set(city, { resolve, reject }))
  let served
  const url = await serveApp("import './pages/turn.jsx'", (_, response) => {
    served = route(vendor.url, run, response)
  })
  const page = await open(url)
  await press(page, 'Ask')
  const reply = await vendor.nextReply()
  return { page, vendor, reply, running, served: await served }
}

const CALL = (index) => `[data-part=tool] >> nth=${index}`
const RESULT = (index) => `${CALL(index)} >> dl > dd >> nth=1`

const expectStatus = (page, selector) =>
  expect.poll(() => page.locator(selector).getAttribute('data-status'))

const expectParts = (page) =>
  expect.poll(() =>
    page
      .locator('[data-part]')
      .evaluateAll((parts) => parts.map(({ dataset }) => `${dataset.part} ${dataset.status}`)),
  )

/** Writes the first step, and sees each piece on the page before the next is sent. */
async function playFirstStep({ page, reply, running }, { holdsProse } = {}) {
  reply.think()
  reply.write('Two cities, ')
  await expectText(page, '[data-part=reasoning] p').toMatch(/^Two cities, ?$/)
  reply.write('so two calls.')
  reply.say()
  reply.write('Let me look')
  if (!holdsProse) {
    await expectText(page, '[data-part=text]').toBe('Let me look')
    await expectParts(page).toEqual(['reasoning complete', 'text streaming'])
  }
  reply.write(' them up.')
  reply.call('toolu_1', 'weather')
  reply.write('{"city": "Lis')
  await expectText(page, CALL(0)).toMatch(/Lis$/)
  reply.write('bon"}')
  reply.call('toolu_2', 'weather')
  reply.write('{"city": "Os')
  await expectText(page, CALL(1)).toMatch(/Os$/)
  reply.write('lo"}')
  reply.end('tool_use')
  await expect.poll(() => [...running.keys()]).toEqual(['Lisbon', 'Oslo'])
}

/** The turn's markup, with each element's attributes in one order. */
const markup = (page) =>
  page.locator('#turn').evaluate((root) => {
    const describe = (node) =>
      node.attributes
        ? [
            node.localName,
            Object.fromEntries(Array.from(node.attributes, ({ name, value }) => [name, value])),
            ...Array.from(node.childNodes, describe),
          ]
        : node.data
    const copy = root.cloneNode(true)
    copy.normalize()
    return describe(copy)
  })

/** Reloads the page with the browser's record as its history, and then with the server's. */
async function expectSameFromHistory(page, served) {
  const live = await markup(page)
  await press(page, 'Save')
  await page.reload()
  expect(await markup(page)).toEqual(live)
  if (!served) return
  await page.evaluate((record) => localStorage.setItem('turn', record), JSON.stringify(served))
  await page.reload()
  expect(await markup(page)).toEqual(live)
}

describe.each([
  ['an AI SDK agent, relayed', relayAgent(BY_PROMPT)],
  // With `output`, the AI SDK itself holds back text that is not JSON until that text ends.
  ['an AI SDK agent with `output`, relayed', relayAgent(BY_OUTPUT), { holdsProse: true }],
  ["a tool loop on Anthropic's SDK, relayed", relayLoop],
  ['an AI SDK route, as it is', aiSdkRoute],
])('%s', (_, route, sdk) => {
  test('fills in every kind of part, and comes back the same from history', async () => {
    const chat = await ask(route)
    const { page, vendor, running, served } = chat
    await playFirstStep(chat, sdk)

    running.get('Oslo').resolve({ celsius: 4 })
    await expectText(page, RESULT(1)).toBe('celsius4')
    await expectStatus(page, CALL(0)).toBe('streaming')
    running.get('Lisbon').resolve({ celsius: 21 })
    await expectText(page, RESULT(0)).toBe('celsius21')

    const second = await vendor.nextReply()
    const [, said, results] = second.body.messages
    expect(said.content.map(({ type }) => type).join()).toBe('thinking,text,tool_use,tool_use')
    expect(Object.fromEntries(results.content.map((it) => [it.tool_use_id, it.content]))).toEqual({
      toolu_1: '{"celsius":21}',
      toolu_2: '{"celsius":4}',
    })
    second.say()
    second.write('{"warmest": "Lis')
    await expectText(page, '[data-part=answer]').toMatch(/^WarmestLis(Pack)?$/)
    second.write('bon", "pack": ["A hat", "Sand')
    await expectText(page, '[data-part=answer] li >> nth=1').toBe('Sand')
    await expectStatus(page, '#turn').toBe('streaming')
    second.write('als"]}')
    second.end('end_turn')

    await expectStatus(page, '#turn').toBe('complete')
    await expectParts(page).toEqual(
      ['reasoning', 'text', 'tool', 'tool', 'answer'].map((type) => `${type} complete`),
    )
    expect(await page.locator('[data-part]').allTextContents()).toEqual([
      'ReasoningTwo cities, so two calls.',
      'Let me look them up.',
      'weatherInputCityLisbonResultcelsius21',
      'weatherInputCityOsloResultcelsius4',
      'WarmestLisbonPackA hatSandals',
    ])
    expect(await seriousFaults(page)).toEqual([])
    await expectSameFromHistory(page, served)
  })

  test("keeps every part when a tool and then the vendor fail, and shows neither's words", async () => {
    const chat = await ask(route)
    const { page, vendor, running } = chat
    await playFirstStep(chat, sdk)
    running.get('Lisbon').resolve({ celsius: 21 })
    running.get('Oslo').reject(new Error('A secret of the tool.'))
    const second = await vendor.nextReply()
    second.say()
    second.write('{"warmest": "Lis')
    await expectText(page, '[data-part=answer]').toContain('Lis')
    // The AI SDK logs it.
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    onTestFinished(() => log.mockRestore())
    second.fail('A secret of the vendor.')

    await expectText(page, '#ending').toBe('provider')
    await expectParts(page).toEqual([
      'reasoning complete',
      'text complete',
      'tool complete',
      'tool invalid',
      'answer interrupted',
    ])
    await expectSameFromHistory(page)
    expect(await page.evaluate(() => localStorage.getItem('turn'))).not.toContain('secret')
  })

  test('hangs up on the vendor at Stop, and keeps what arrived', async () => {
    const { page, reply } = await ask(route)
    reply.think()
    reply.write('Two cities')
    await expectText(page, '[data-part=reasoning] p').toBe('Two cities')
    await press(page, 'Stop')
    await reply.closed
    await expectText(page, '#ending').toBe('aborted')
    await expectText(page, '[data-part=reasoning] p').toBe('Two cities')
    await expectSameFromHistory(page)
  })
})

test('the tool loop takes under 25 lines', () => {
  const source = readFileSync(new URL('turn/tool-loop.js', import.meta.url), 'utf8')
  expect(source.slice(source.indexOf('export')).trim().split('\n').length).toBeLessThan(25)
})
