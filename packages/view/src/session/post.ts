import type { ApiInput } from './options.ts'

/** `input` as JSON, unless it is `FormData`. */
export function toBody(input: unknown): string | FormData | undefined {
  try {
    return input instanceof FormData ? input : JSON.stringify(input)
  } catch (cause) {
    throw new TypeError('submit() takes JSON or FormData. For an event, write () => submit().', {
      cause,
    })
  }
}

/** Posts `body` to the `api` endpoint. */
export async function post(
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
