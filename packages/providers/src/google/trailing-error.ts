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
  return {
    async fetch(...request) {
      const response = await fetch(...request)
      if (!response.ok || !response.body) return response
      const decoder = new TextDecoder()
      const tap = new TransformStream<Uint8Array, Uint8Array>({
        transform(chunk, controller) {
          tail = (tail + decoder.decode(chunk, { stream: true })).slice(-TAIL_LENGTH)
          controller.enqueue(chunk)
        },
      })
      return new Response(response.body.pipeThrough(tap), response)
    },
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
