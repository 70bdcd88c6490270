import type { IncomingMessage } from 'node:http'
import { createResumable, redisStore } from 'fieldstream/resume'
import { cannedTurn } from '../src/chat/canned/play.ts'
import { chatRequest } from '../src/chat/request.ts'
import { chatProvider } from './keys.ts'
import { readBody } from './read-body.ts'

let lastReport: string | undefined

/** A client that cannot connect fails in the same way again and again. */
function report(error: unknown): void {
  const words = `The chat's store failed: ${error}`
  if (words !== lastReport) console.error(words)
  lastReport = words
}

async function storeAt(url: string): Promise<ReturnType<typeof redisStore>> {
  const { createClient } = await import('redis')
  const client = createClient({ url }).on('error', report)
  // Not awaited: while Redis is away, answers still arrive, and only cannot be picked up.
  client.connect().catch(report)
  return redisStore(client)
}

const { REDIS_URL } = process.env
const streams = createResumable({
  store: REDIS_URL ? await storeAt(REDIS_URL) : undefined,
  onError: report,
})

/** The playground has one user. In an app, this is the id of whoever is signed in. */
const owner = null

/** Starts a turn. The person at the page owns the keys, so they see the vendor's words. */
export async function start(request: IncomingMessage): Promise<Response> {
  const body = await readBody(request, chatRequest)
  const provider = chatProvider().chat
  const turn = provider
    ? (await import('./live-turn.ts')).liveTurn(provider, body)
    : cannedTurn(body)
  return streams.start(turn, { owner, exposeErrors: true })
}

/** Carries on after a reload or a lost connection. */
export const resume = (request: IncomingMessage): Promise<Response> =>
  streams.resume(request, { owner })

/** Stops the model, whichever server is asking it. */
export const stop = (request: IncomingMessage): Promise<Response> =>
  streams.stop(request, { owner })
