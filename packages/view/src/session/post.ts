import type { ApiInput } from './options.ts'

/** Posts `body` to the `api` endpoint. */
async function post(
  { api, headers, credentials, fetch: send = fetch }: ApiInput,
  body: string | FormData | undefined,
  signal: AbortSignal,
): Promise<Response> {
  const given = new Headers(typeof headers === 'function' ? await headers() : headers)
  if (signal.aborted) throw signal.reason
  return send(`${api}`, {
    method: 'POST',
    // A plain object, because wrappers of fetch tend to spread it.
    headers: {
      ...(typeof body === 'string' && { 'content-type': 'application/json' }),
      ...Object.fromEntries(given),
    },
    body,
    credentials,
    signal,
  })
}

/** Opens a connection to the `api` endpoint. */
export type Connect = (
  api: string | URL,
  options: Pick<ApiInput, 'headers' | 'credentials' | 'fetch'> & {
    body?: string | FormData | undefined
    id?: string | undefined
    signal: AbortSignal
    onId(id: string): void
    onReconnecting(is: boolean): void
  },
) => { response: Promise<Response>; stop(): void }

/** A connection that is not made again. */
export const connect: Connect = (api, options) => ({
  response: post({ ...options, api }, options.body, options.signal),
  stop() {},
})
