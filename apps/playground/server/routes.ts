import type { IncomingMessage, ServerResponse } from 'node:http'
import { pipeToResponse } from 'fieldstream'
import { createProvider } from 'fieldstream/providers'
import { z } from 'zod'
import { answer } from '../src/chat/answer-schema.ts'
import { cannedAnswer } from '../src/chat/canned.ts'
import { PROVIDERS } from '../src/output/providers.ts'
import { pace, paced } from '../src/playback/pace.ts'
import { RequestError, readBody } from './read-body.ts'

type Route = (request: IncomingMessage, response: ServerResponse) => Promise<void>

const providerName = z.enum(PROVIDERS.map(({ name }) => name))
const replayRequest = pace.extend({ text: z.string() })
const liveRequest = z.object({
  provider: providerName,
  model: z.string().optional(),
  prompt: z.string().min(1),
  jsonSchema: z.record(z.string(), z.unknown()),
})
const chatRequest = z.object({
  messages: z.array(z.object({ role: z.enum(['user', 'assistant']), content: z.string() })).min(1),
  isRetry: z.boolean().optional(),
})

/** The person at the page owns the keys, so they see the vendor's words. Keys are taken out. */
const RELAY = { exposeErrors: true }

function readyProviders(): z.infer<typeof providerName>[] {
  const ready = PROVIDERS.filter(({ variables }) => variables.some((it) => process.env[it]?.trim()))
  return ready.map(({ name }) => name)
}

function askForKey(provider: string): string {
  const variable = PROVIDERS.find(({ name }) => name === provider)?.variables[0]
  return `Set ${variable} in .env and restart the playground.`
}

/** Who answers the chat. A choice that cannot be met never sends the messages to another vendor. */
function chatProvider(): { chat?: z.infer<typeof providerName>; chatTrouble?: string } {
  const ready = readyProviders()
  const wanted = process.env.CHAT_PROVIDER?.trim()
  const chat = wanted ? ready.find((name) => name === wanted) : ready[0]
  if (chat || !wanted) return { chat }
  const mend = providerName.safeParse(wanted).success
    ? askForKey(wanted)
    : `Use one of: ${providerName.options.join(', ')}.`
  return { chatTrouble: `CHAT_PROVIDER is "${wanted}". ${mend}` }
}

const ROUTES: Record<string, Route> = {
  async 'GET /providers'(_, response) {
    response.writeHead(200, { 'content-type': 'application/json' })
    response.end(JSON.stringify({ ready: readyProviders(), ...chatProvider() }))
  },

  async 'POST /replay'(request, response) {
    const { text, ...rate } = await readBody(request, replayRequest)
    response.writeHead(200, {
      'content-type': 'text/plain; charset=utf-8',
      'x-content-type-options': 'nosniff',
    })
    for await (const chunk of paced(text, rate)) {
      if (response.destroyed) return
      response.write(chunk)
    }
    response.end()
  },

  async 'POST /live'(request, response) {
    const { provider, ...asked } = await readBody(request, liveRequest)
    if (!readyProviders().includes(provider)) throw new RequestError(400, askForKey(provider))
    // The model is told the schema and the page validates, so not even a pattern is run here.
    const stream = createProvider(provider).streamObject({ ...asked, schema: z.unknown() })
    await pipeToResponse(stream, response, RELAY)
  },

  async 'POST /chat'(request, response) {
    const { messages, isRetry } = await readBody(request, chatRequest)
    const provider = chatProvider().chat
    const stream = provider
      ? createProvider(provider).streamObject({
          schema: answer,
          messages,
          model: process.env.CHAT_MODEL || undefined,
        })
      : cannedAnswer({ messages, isRetry })
    await pipeToResponse(stream, response, RELAY)
  },
}

/** Answers one request to `/api`. */
export async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
  try {
    const handle = ROUTES[`${request.method} ${request.url}`]
    if (!handle) throw new RequestError(404, `Use one of: ${Object.keys(ROUTES).join(', ')}.`)
    await handle(request, response)
  } catch (error) {
    // The page left before its request had been read, as it does when the pace changes.
    if (request.errored) return
    if (!(error instanceof RequestError)) throw error
    response.writeHead(error.status, { 'content-type': 'text/plain; charset=utf-8' })
    response.end(error.message)
  }
}
