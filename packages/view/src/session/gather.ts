/** Text that grows 25 times a second looks fluid, at under half the layout and paint of every frame. */
const GATHER_MS = 40

function join(chunks: Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0))
  let at = 0
  for (const chunk of chunks) {
    joined.set(chunk, at)
    at += chunk.length
  }
  return joined
}

/**
 * `response`, where the chunks that follow hard on another are given as one, a moment later. They are
 * still taken as they come, since a browser drops unread bytes when the connection fails.
 */
export function gather(response: Response): Response {
  // One that a script has made, such as a test's, keeps its own pace.
  if (!response.ok || !response.body || !/basic|cors/.test(response.type)) return response
  const reader = response.body.getReader()
  const held: Uint8Array[] = []
  let output: ReadableStreamDefaultController<Uint8Array>
  let timer: ReturnType<typeof setTimeout> | undefined
  let failure: { cause: unknown } | undefined
  let isCancelled = false

  function release(): void {
    timer = undefined
    if (!held.length || isCancelled) return
    output.enqueue(join(held.splice(0)))
    // A hidden tab draws nothing, and its timers can be a minute late.
    if (globalThis.document?.hidden === false) timer = setTimeout(release, GATHER_MS)
  }

  async function readAll(): Promise<void> {
    try {
      for (let read = await reader.read(); !read.done; read = await reader.read()) {
        held.push(read.value)
        if (!timer) release()
      }
    } catch (cause) {
      failure = { cause }
    }
    clearTimeout(timer)
    if (held.length && !isCancelled) output.enqueue(join(held))
  }

  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      output = controller
      return readAll()
    },
    // Called only once `start` is over and its chunks have been read, which an error would discard.
    pull: () => (failure ? output.error(failure.cause) : output.close()),
    cancel(reason) {
      isCancelled = true
      return reader.cancel(reason)
    },
  })
  return new Response(body, response)
}
