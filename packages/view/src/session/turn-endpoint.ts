import type { Endpoint } from './endpoint.ts'
import { gather } from './gather.ts'
import { resumableEndpoint } from './resumable-endpoint.ts'

/** A resumable endpoint that reads a fast reply in batches. */
export function turnEndpoint(onReconnecting: (is: boolean) => void): Endpoint {
  const endpoint = resumableEndpoint(onReconnecting)
  return {
    ...endpoint,
    open(options, wanted) {
      const { fetch: send = fetch } = options
      return endpoint.open(
        { ...options, fetch: async (url, init) => gather(await send(url, init)) },
        wanted,
      )
    },
  }
}
