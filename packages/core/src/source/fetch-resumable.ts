import { StreamError } from '../errors/stream-error.ts'
import { httpError } from './source-error.ts'

/** What `fetchResumable` accepts. */
export interface ConnectionOptions {
  /** What is posted: JSON text, or `FormData`. */
  body?: string | FormData | undefined
  /** Picks this stream up from its start, and posts nothing. */
  id?: string | undefined
  /** Request headers, or a function that gives them for each request. */
  headers?: HeadersInit | (() => HeadersInit | Promise<HeadersInit>) | undefined
  credentials?: RequestCredentials | undefined
  /** Used in place of the global `fetch`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined
  /** Detaches from the stream, as cancelling the response does. The model goes on. */
  signal?: AbortSignal | undefined
  /** Milliseconds of failed reconnecting before the stream fails with `network`. Default 60,000. */
  giveUpAfter?: number | undefined
  /** Told the stream's id, if the reply has one. Keep it to pick the stream up after a reload. */
  onId?: ((id: string) => void) | undefined
  /** Told `true` when the connection is lost, and `false` when it is back or given up. */
  onReconnecting?: ((isReconnecting: boolean) => void) | undefined
}

/** One answer, over as many requests as it takes. */
export interface Connection {
  /** For `parseStream` or `parseTurn`. Its body has each event once. */
  readonly response: Promise<Response>
  /** Stops the model, and detaches. Called before the id has come, it waits for that. */
  stop(): void
}

/** A resumable reply has a keep-alive every 5 seconds, so this is two missed. */
const LONGEST_SILENCE = 12_000
const LONGEST_PAUSE = 5_000

// Lines are found by \n, as the m flag would also find a U+2028 in the model's text.
const WHOLE_EVENTS = /^.*\n\r?\n/s
const STREAM_ID = /data: ?{"type": ?"fieldstream".*?"stream": ?"(.+?)"/
const LAST_EVENT_ID = /^(?:.*\n)?id: ?([^\r\n]*)/s
const ENDING = /(^|\n)data: ?{"type": ?"end"/

/**
 * Posts to `api`. If the reply has a stream id, it reconnects whenever the connection is lost and
 * goes on after the last whole event. Any other reply is passed on as it is.
 *
 * @example
 * const connection = fetchResumable('/api/recipe', { body: JSON.stringify({ dish }) })
 * const stream = parseStream(connection.response, { schema })
 */
export function fetchResumable(api: string | URL, options: ConnectionOptions = {}): Connection {
  const { body, headers, credentials, signal, giveUpAfter = 60_000, fetch: send = fetch } = options
  let { id } = options
  let lastEventId: string | undefined
  let attempt = new AbortController()
  let silence: ReturnType<typeof setTimeout> | undefined
  let lostAt = 0
  let isStopping = false
  let isDetached = false
  /** The reply has ended or has no id, so there is nothing to resume or to stop. */
  let isFinal = false

  async function request(init: RequestInit): Promise<Response> {
    const given = new Headers(typeof headers === 'function' ? await headers() : headers)
    if (init.signal?.aborted) throw init.signal.reason
    const query = id ? `${/\?/.test(`${api}`) ? '&' : '?'}stream=${encodeURIComponent(id)}` : ''
    return send(api + query, {
      ...init,
      // A plain object, because wrappers of fetch tend to spread it.
      headers: {
        ...(typeof init.body === 'string' && { 'content-type': 'application/json' }),
        ...Object.fromEntries(given),
        ...(lastEventId && { 'last-event-id': lastEventId }),
      },
      credentials,
    })
  }

  function abort(): void {
    isDetached = true
    clearTimeout(silence)
    attempt.abort()
  }

  function detach(): void {
    if (!isStopping) abort()
  }

  function stop(patience = giveUpAfter): void {
    isStopping = true
    if (id || isFinal) abort()
    if (!id || isFinal) return
    request({ method: 'DELETE' }).catch(() => {
      if (patience > 0) setTimeout(stop, 1000, patience - 1000)
    })
  }

  function watchSilence(): void {
    clearTimeout(silence)
    if (id) silence = setTimeout(() => attempt.abort(), LONGEST_SILENCE)
  }

  function endLoss(): void {
    if (lostAt) options.onReconnecting?.(false)
    lostAt = 0
  }

  /** Gives whole events only, since the next connection will send a cut one again. */
  async function* read(response: Response): AsyncGenerator<Uint8Array, void> {
    const reader = (response.body as ReadableStream<Uint8Array>).getReader()
    const decoder = new TextDecoder()
    let text = ''
    let passed = 0
    attempt.signal.onabort = () => reader.cancel().catch(() => {})
    while (!isDetached) {
      let { value } = await reader.read()
      if (!value) return
      // The id is in the first event or nowhere.
      if (id || passed < 1000) text += decoder.decode(value, { stream: true })
      const events = WHOLE_EVENTS.exec(text)?.[0] ?? ''
      if (!id) {
        id = STREAM_ID.exec(events)?.[1]
        if (id) options.onId?.(id)
        isFinal = !id && !!events
        if (isStopping) stop()
      }
      if (isDetached) return
      watchSilence()
      if (id) {
        if (!events) continue
        value = new TextEncoder().encode(events.slice(passed))
        text = text.slice(events.length)
        lastEventId = LAST_EVENT_ID.exec(events)?.[1] ?? lastEventId
        isFinal ||= ENDING.test(events)
      }
      passed = id ? 0 : text.length
      if (!isStopping) yield value
    }
  }

  /** Waits about as long as it has been lost, which doubles the pause each time. */
  function pause(lostFor: number): Promise<void> {
    return new Promise((resolve) => {
      function wake(): void {
        clearTimeout(timer)
        globalThis.removeEventListener?.('online', wake)
        resolve()
      }
      // At random, so that the clients of a server that restarts do not all come back at once.
      const timer = setTimeout(wake, Math.min(lostFor, LONGEST_PAUSE) + Math.random() * 500)
      globalThis.addEventListener?.('online', wake)
      attempt.signal.onabort = wake
    })
  }

  async function* follow(response?: Response): AsyncGenerator<Uint8Array, void> {
    while (!isDetached) {
      let cause: unknown
      try {
        watchSilence()
        response ??= await request({ method: 'GET', signal: attempt.signal })
        if (!isEventStream(response)) throw httpError(response.status, await response.text())
        yield* read(response)
      } catch (thrown) {
        cause = thrown
      }
      clearTimeout(silence)
      if (isDetached) break
      attempt = new AbortController()
      if (id ? isFinal : !cause) return
      if (!id || isRefusal(response)) throw cause
      if (!lostAt) options.onReconnecting?.(true)
      lostAt ||= Date.now()
      const lostFor = Date.now() - lostAt
      if (lostFor >= giveUpAfter) {
        cause ??= response
        throw new StreamError('network', 'The connection was lost. Try again.', { cause })
      }
      response = undefined
      await pause(lostFor)
    }
    throw attempt.signal.reason
  }

  async function open(): Promise<Response> {
    const first = id ? undefined : await request({ method: 'POST', body, signal: attempt.signal })
    if (first && !isEventStream(first)) {
      isFinal = true
      if (isStopping) abort()
      return first
    }
    const chunks = follow(first)
    async function pull(output: ReadableStreamDefaultController): Promise<void> {
      const { value } = await chunks.next().finally(endLoss)
      if (value) output.enqueue(value)
      else output.close()
    }
    return new Response(new ReadableStream({ pull, cancel: detach }), first)
  }

  if (signal?.aborted) abort()
  signal?.addEventListener('abort', detach)
  return { response: open(), stop: () => stop() }
}

/** React Native's fetch has no streaming body. */
const isEventStream = ({ ok, body, headers }: Response): unknown =>
  ok && body && headers.get('content-type')?.includes('event-stream')

/** Whether asking again would get the same answer. */
const isRefusal = (response?: Response): boolean => /^4(?!08|29)/.test(`${response?.status}`)
