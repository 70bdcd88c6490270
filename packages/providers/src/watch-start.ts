/** More than an error quotes, so that a key at the end of the quote is whole, and can be found. */
const KEPT = 1000

/** A `fetch` for one request, and how the 2xx reply to it began. */
export interface StartWatch {
  readonly fetch: typeof fetch
  /** The start of the body, once all of it has been read. */
  body: string | undefined
}

/** The SDKs skip whatever is not an event, so this keeps enough to say what came in its place. */
export function watchStart(): StartWatch {
  const watch: StartWatch = {
    body: undefined,
    async fetch(...request) {
      const response = await fetch(...request)
      if (!response.ok || !response.body) return response
      const decoder = new TextDecoder()
      let start = ''
      const tap = new TransformStream<Uint8Array, Uint8Array>({
        transform(chunk, controller) {
          if (start.length < KEPT) start += decoder.decode(chunk, { stream: true })
          controller.enqueue(chunk)
        },
        flush() {
          watch.body = start
        },
      })
      return new Response(response.body.pipeThrough(tap), response)
    },
  }
  return watch
}
