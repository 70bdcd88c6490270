import { StreamError } from '../errors/stream-error.ts'
import { NEEDS_FULL_IMPORT, parseOrUndefined } from '../parser/strict-reader.ts'
import { revive } from '../readers/relay.ts'
import { type RelayEvent, STREAM_VERSION } from '../readers/relay-event.ts'
import { isWhole, iterate } from '../source/iterate.ts'
import { createUtf8Decoder } from '../source/utf8-decoder.ts'
import type { Feed } from '../stream/feed.ts'
import type { StreamUpdate } from '../stream/stream.ts'

/** How server-sent events begin. JSON never begins with one of these characters. */
const SSE = /^\s*[:deir]/

/**
 * `follow` for the lite `parseStream`: plain text, a stream's relay or another stream. Each holds
 * one text and nothing to choose from, so it goes to the feed with no readers between.
 */
export async function followLite(source: unknown, feed: Feed): Promise<void> {
  const decoder = createUtf8Decoder(readText)
  let isFramed: boolean | undefined
  let isRelay: boolean | undefined
  let line = ''

  function readEvent(event: RelayEvent | undefined): void {
    isRelay ??= event?.type === 'fieldstream' && event.version === STREAM_VERSION
    if (!isRelay || !event || (event as { coerce?: true }).coerce)
      throw new StreamError('provider', NEEDS_FULL_IMPORT)
    if (event.type === 'text') feed.write(event.text)
    if (event.type === 'reset') feed.restart()
    if (event.type === 'end') {
      feed.usage = event.usage ?? undefined
      feed.end(revive(event.error))
    }
  }

  function readText(text: string): void {
    if (text.trim()) isFramed ??= SSE.test(text)
    if (isFramed) {
      const [first, ...others] = text.split(/[\r\n]/)
      line += first
      for (const next of others) {
        if (line.startsWith('data:')) readEvent(parseOrUndefined(line.slice(5)) as RelayEvent)
        line = next
      }
      if (line.length > feed.budget.length + 1e6) feed.budget.exceed('length')
    } else feed.write(text)
  }

  function readUpdate({ text, delta }: Partial<StreamUpdate>): void {
    if (delta === undefined) readEvent(undefined)
    if (text?.length !== feed.text.length + (delta as string).length) feed.restart()
    feed.write(delta as string)
  }

  try {
    let body = await source
    const response = body as Response
    if (response.ok === false) {
      const { status } = response
      throw new StreamError('http', `HTTP ${status}. ${(await response.text()).slice(0, 500)}`, {
        status,
      })
    }
    // React Native's fetch has no streaming body.
    if (response.ok) body = response.body ?? (await response.text())
    const chunks = iterate(body)
    feed.onStop = () => chunks.return?.().catch(() => {})
    if (feed.isStopped) feed.onStop()
    while (!feed.isStopped) {
      const { done, value } = await chunks.next()
      if (done) break
      if (isWhole(value)) decoder.write(value)
      else readUpdate(value as object)
    }
    if (isFramed) {
      readText('\n')
      if (!isRelay) readEvent(undefined)
      throw new Error('It closed early.')
    }
    feed.end(decoder.end())
  } catch (cause) {
    feed.end(
      cause instanceof StreamError
        ? cause
        : new StreamError('network', `The connection failed: ${cause}`, { cause }),
    )
  }
}
