import { HttpAgent } from '@ag-ui/client'
import { GoogleGenAI } from '@google/genai'
import { Mistral } from '@mistralai/mistralai'
import { CohereClientV2 } from 'cohere-ai'
import { fromAgUi, fromCohere, fromGeminiInteractions, fromMistral } from 'fieldstream/sources'
import { describe, expect, test } from 'vitest'
import {
  abortWhenStalled,
  agents,
  KEY,
  LOOKED,
  LOOKING,
  models,
  readTurn,
  rejecting,
  sse,
  stalling,
  vendor,
} from './testing/vendor.js'

const request = { model: 'm', messages: [{ role: 'user', content: 'Go' }] }
const input = { threadId: 'thread', runId: 'run', messages: [], tools: [], context: [], state: {} }

describe.each([
  [
    'Cohere',
    models.cohere(LOOKING),
    (environment) =>
      fromCohere(new CohereClientV2({ token: KEY, environment }).chatStream(request)),
  ],
  [
    'Mistral',
    models.mistral(LOOKING),
    (serverURL) => fromMistral(new Mistral({ apiKey: KEY, serverURL }).chat.stream(request)),
  ],
  [
    'Gemini',
    models.interactions(LOOKING),
    (baseUrl) => {
      const { interactions } = new GoogleGenAI({ apiKey: KEY, httpOptions: { baseUrl } })
      return fromGeminiInteractions((signal) =>
        interactions.create({ model: 'm', input: 'Go', stream: true }, { signal }),
      )
    },
  ],
  [
    'AG-UI',
    agents.agUi([LOOKING]),
    (url) =>
      fromAgUi((signal) => {
        const agent = new HttpAgent({ url })
        signal.onabort = () => agent.abortRun()
        return agent.run(input)
      }),
  ],
])("%s's SDK", (_name, events, ask) => {
  const frames = events.map(sse)

  test('gives a whole step', async () => {
    const { url } = await vendor([frames])
    expect(await readTurn(ask(url))).toEqual(LOOKED)
  })

  test('gives http for a rejected request', async () => {
    const { url } = await vendor([rejecting(401)])
    expect((await readTurn(ask(url))).error).toMatchObject({ code: 'http', status: 401 })
  })

  test('gives network for a lost connection', async () => {
    const { url } = await vendor([
      (response) => response.write(frames[0], () => response.destroy()),
    ])
    expect((await readTurn(ask(url))).error?.code).toBe('network')
  })

  test('is closed by abort while it waits', async () => {
    const { url, closed } = await vendor([stalling(frames)])
    await abortWhenStalled(ask(url))
    await closed[0]
  })
})

test("Cohere's SDK's own events are read too", async () => {
  const { url } = await vendor([models.cohere(LOOKING).map(sse)])
  const events = []
  const client = new CohereClientV2({ token: KEY, environment: url })
  for await (const event of await client.chatStream(request)) events.push(event)
  expect(await readTurn(fromCohere(events))).toEqual(LOOKED)
  expect((await readTurn(events)).error.message).toContain('fromCohere')
})
