/** One relay event, with its SSE id. */
export interface Received {
  id: string
  type: string
  stream?: string
  text?: string
  error?: { code: string; message: string }
}

/** A request for stream `id`, from a client that has the event `lastEventId`. */
export function requestFor(id: string, lastEventId?: string): Request {
  const headers: HeadersInit = lastEventId === undefined ? {} : { 'last-event-id': lastEventId }
  return new Request(`http://127.0.0.1/api?stream=${encodeURIComponent(id)}`, { headers })
}

/** The whole events in `wire`. */
export const eventsIn = (wire: string): Received[] =>
  [...wire.matchAll(/id: ([^\n]+)\ndata: ([^\n]+)\n\n/g)].map(([, id, data]) => ({
    ...JSON.parse(data as string),
    id,
  }))

export const readAll = async (response: Response | Promise<Response>): Promise<Received[]> =>
  eventsIn(await (await response).text())

/** The id in a reply's first event. The client then leaves. */
export async function idOf(response: Response | Promise<Response>): Promise<string> {
  const reader = ((await response).body as ReadableStream<Uint8Array>).getReader()
  const [first] = eventsIn(new TextDecoder().decode((await reader.read()).value))
  // A clone's cancelling waits for its twin's.
  void reader.cancel()
  return first?.stream as string
}
