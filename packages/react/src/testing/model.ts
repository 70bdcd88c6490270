import { vi } from 'vitest'
import { z } from 'zod'

export const recipe = z.object({
  title: z.string(),
  serves: z.number().default(2),
  steps: z.array(z.object({ text: z.string() })),
})

/** A `source` whose answers the test writes. */
export function fakeModel() {
  const requests: Array<{
    input: unknown
    signal: AbortSignal
    cancelled: boolean
    write(text: string): void
    end(): void
    fail(error: Error): void
  }> = []
  const source = vi.fn((input: unknown, { signal }: { signal: AbortSignal }) => {
    let controller: ReadableStreamDefaultController<string>
    const request = {
      input,
      signal,
      cancelled: false,
      write: (text: string) => request.cancelled || controller.enqueue(text),
      end: () => request.cancelled || controller.close(),
      fail: (error: Error) => controller.error(error),
    }
    requests.push(request)
    return new ReadableStream<string>({
      start(given) {
        controller = given
      },
      cancel() {
        request.cancelled = true
      },
    })
  })
  return { source, requests }
}
