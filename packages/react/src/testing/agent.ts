import { frame } from './frames.ts'

/** A `source` that answers as an AI SDK route does, with the events that the test sends. */
export function fakeAgent() {
  const encoder = new TextEncoder()
  let route: ReadableStreamDefaultController<Uint8Array>
  const source = () => {
    const body = new ReadableStream({
      start(controller) {
        route = controller
      },
    })
    return new Response(body, { headers: { 'content-type': 'text/event-stream' } })
  }
  /** Sends `events` and shows one frame. */
  const send = (...events: object[]) =>
    frame(() => {
      for (const event of events)
        route.enqueue(encoder.encode(`data: ${JSON.stringify(event)}\n\n`))
    })
  const end = async () => {
    await send({ type: 'finish', finishReason: 'stop' })
    await frame(() => route.close())
  }
  return { source, send, end }
}

/** The events of an AI SDK route. Those that open a part come as a list. */
export const events = {
  say: (id: string, delta: string, type = 'text') => [
    { type: `${type}-start`, id },
    { type: `${type}-delta`, id, delta },
  ],
  more: (id: string, delta: string) => ({ type: 'text-delta', id, delta }),
  call: (toolCallId: string, toolName: string, inputTextDelta: string) => [
    { type: 'tool-input-start', toolCallId, toolName },
    { type: 'tool-input-delta', toolCallId, inputTextDelta },
  ],
  argue: (toolCallId: string, inputTextDelta: string) => ({
    type: 'tool-input-delta',
    toolCallId,
    inputTextDelta,
  }),
  called: (toolCallId: string, toolName: string, input: unknown) => ({
    type: 'tool-input-available',
    toolCallId,
    toolName,
    input,
  }),
  output: (toolCallId: string, output: unknown) => ({
    type: 'tool-output-available',
    toolCallId,
    output,
  }),
}
