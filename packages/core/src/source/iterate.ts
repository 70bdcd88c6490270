type Body = Partial<ReadableStream & AsyncIterable<unknown>> & Iterable<unknown>

/** Whether `body` is text or bytes, and not a series of them. */
export const isWhole = (body: unknown): body is string | Uint8Array =>
  typeof body === 'string' || ArrayBuffer.isView(body)

/** The chunks of a body that needs no special care. `openChunks` knows the SDKs' own ways. */
export function iterate(given: unknown): Iterator<unknown> | AsyncIterator<unknown> {
  const body = (isWhole(given) ? [given] : given) as Body
  // Safari cannot iterate a ReadableStream, and only a reader can cancel one that is waiting.
  const reader = body.getReader?.()
  if (reader) return { next: () => reader.read(), return: () => reader.cancel() } as never
  return body[Symbol.asyncIterator]?.() ?? body[Symbol.iterator]()
}
