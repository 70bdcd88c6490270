/** How each request to an endpoint is made. */
export interface RequestOptions {
  /** Request headers, or a function that gives them for each request. */
  headers?: HeadersInit | (() => HeadersInit | Promise<HeadersInit>) | undefined
  credentials?: RequestCredentials | undefined
  /** Used in place of the global `fetch`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined
}

/** Sends one request. A `body` that is text is JSON. */
export async function request(
  url: string,
  { headers, credentials, fetch: send = fetch }: RequestOptions,
  init: { method: string; body?: string | FormData | undefined; signal?: AbortSignal | undefined },
  ownHeaders?: object,
): Promise<Response> {
  const given = new Headers(typeof headers === 'function' ? await headers() : headers)
  if (init.signal?.aborted) throw init.signal.reason
  return send(url, {
    ...init,
    credentials,
    // A plain object, because wrappers of fetch tend to spread it.
    headers: {
      ...(typeof init.body === 'string' && { 'content-type': 'application/json' }),
      ...ownHeaders,
      ...Object.fromEntries(given),
    },
  } as RequestInit)
}
