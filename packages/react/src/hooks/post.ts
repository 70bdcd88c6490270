import type { ApiInput } from './options.ts'

/** Posts `input` to the `api` endpoint, as JSON unless it is `FormData`. */
export async function post(
  { api, headers, credentials, fetch: send = fetch }: ApiInput,
  input: unknown,
  signal: AbortSignal,
): Promise<Response> {
  const isForm = input instanceof FormData
  const body = isForm ? input : JSON.stringify(input)
  const given = new Headers(typeof headers === 'function' ? await headers() : headers)
  if (signal.aborted) throw signal.reason
  return send(`${api}`, {
    method: 'POST',
    // A plain object, because wrappers of fetch tend to spread it.
    headers: {
      ...(!isForm && { 'content-type': 'application/json' }),
      ...Object.fromEntries(given),
    },
    body,
    credentials,
    signal,
  })
}
