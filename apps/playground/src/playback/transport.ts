import { type Pace, paced } from './pace.ts'

/** Delivers `text` at a pace, until `signal` aborts. */
export type Transport = (text: string, pace: Pace, signal: AbortSignal) => AsyncIterable<string>

/** Posts `body` to one of the dev server's routes. */
export function postJson(path: string, body: object, signal: AbortSignal): Promise<Response> {
  const headers = { 'content-type': 'application/json' }
  return fetch(path, { method: 'POST', headers, body: JSON.stringify(body), signal })
}

async function* overHttp(text: string, pace: Pace, signal: AbortSignal): AsyncGenerator<string> {
  const response = await postJson('/api/replay', { text, ...pace }, signal)
  if (!response.ok || !response.body) throw new Error(`HTTP ${response.status}`)
  const reader = response.body.getReader()
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true })
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    yield decoder.decode(next.value, { stream: true })
  }
}

/** The dev server sends the text over HTTP. The static build has no server, and paces it here. */
export const transport: Transport = import.meta.env.DEV ? overHttp : paced
