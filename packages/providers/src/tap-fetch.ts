/** `fetch`, showing each chunk of a 2xx reply to `onChunk` on its way to the SDK. */
export function tapFetch(
  fetch: typeof globalThis.fetch,
  onChunk: (bytes: Uint8Array) => void,
  onEnd?: () => void,
): typeof globalThis.fetch {
  return async (...request) => {
    const response = await fetch(...request)
    if (!response.ok || !response.body) return response
    const tap = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        onChunk(chunk)
        controller.enqueue(chunk)
      },
      flush: () => onEnd?.(),
    })
    return new Response(response.body.pipeThrough(tap), response)
  }
}
