import { tapFetch } from '../tap-fetch.ts'

/** Longer than any error that Gemini sends. */
const TAIL_LENGTH = 16_384

/** A `fetch` for one request, and what it saw. */
export interface Watch {
  readonly fetch: typeof fetch
  /** The error event that the reply ended with, if it did. */
  trailingError(): object | undefined
}

/**
 * Gemini may end a reply with an error as bare JSON. The SDK sees it only if it arrives as a chunk
 * of its own, so this keeps the end of each reply.
 */
export function watchReply(fetch: typeof globalThis.fetch): Watch {
  let tail = ''
  const decoder = new TextDecoder()
  return {
    fetch: tapFetch(fetch, (bytes) => {
      tail = (tail + decoder.decode(bytes, { stream: true })).slice(-TAIL_LENGTH)
    }),
    trailingError() {
      try {
        const event = JSON.parse(/^(?:data: ?)?({\s*"error".*)/ms.exec(tail)?.[1] ?? '')
        return { error: event.error }
      } catch {
        return undefined
      }
    },
  }
}
