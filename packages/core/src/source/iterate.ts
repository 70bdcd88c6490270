/** The chunks of a body that needs no special care: `openChunks` knows the SDKs' own ways. */
export function iterate(body: unknown): AsyncIterator<unknown> {
  // Safari cannot iterate a ReadableStream, and only a reader can cancel one that is waiting.
  const reader = (body as Partial<ReadableStream>).getReader?.()
  return reader
    ? ({ next: () => reader.read(), return: () => reader.cancel() } as never)
    : chunksOf(body)
}

async function* chunksOf(body: unknown): AsyncGenerator<unknown> {
  yield* isWhole(body) ? [body] : (body as AsyncIterable<unknown>)
}

/** Whether `body` is text or bytes, and not a series of them. */
export const isWhole = (body: unknown): body is string | Uint8Array =>
  typeof body === 'string' || ArrayBuffer.isView(body)
