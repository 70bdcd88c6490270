import type { Relayable, RelayOptions } from './relay-events.ts'
import { toResponse } from './to-response.ts'

/** The part of Node's `ServerResponse`, and so of Express's, that the relay uses. */
interface NodeResponse {
  readonly destroyed?: boolean
  statusCode?: number
  setHeader(name: string, value: string | string[]): unknown
  write(chunk: Uint8Array): boolean
  end(): unknown
  on(event: 'close' | 'drain', listener: () => void): unknown
}

/**
 * Writes what `toResponse` would to a Node or Express response. It resolves once the response has
 * ended or the client has left. A failed stream does not reject it: see `stream.error`.
 * Given a web `Response`, such as one from `fieldstream/resume`, it writes that.
 */
export async function pipeToResponse(
  from: Relayable | Response | PromiseLike<Response>,
  response: NodeResponse,
  options?: RelayOptions,
): Promise<void> {
  const given = 'then' in from ? await from : from
  const { body, headers, status } = 'abort' in given ? toResponse(given, options) : given
  const reader = (body ?? new Blob().stream()).getReader()
  let resume = (): void => {}
  response.on('drain', () => resume())
  response.on('close', () => {
    void reader.cancel()
    resume()
  })

  try {
    // The client may have left while the handler was still reading its request.
    if (response.destroyed) return
    if (status !== 200) response.statusCode = status
    headers.forEach((value, name) => {
      response.setHeader(name, name === 'set-cookie' ? headers.getSetCookie() : value)
    })
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (response.write(next.value) || response.destroyed) continue
      await new Promise<void>((resolve) => {
        resume = resolve
      })
    }
    response.end()
  } finally {
    await reader.cancel()
  }
}
