import { createParser } from 'eventsource-parser'
import { StreamError } from '../errors/stream-error.ts'
import type { Reply, ReplyListener } from './reply.ts'
import {
  createSniffer,
  type Framing,
  LONGEST_STRANGER,
  mayBeFramed,
  OPENING_LENGTH,
  parseEvent,
} from './sniff.ts'

/** Takes a source's text. */
export interface Unframer {
  write(text: string): void
  /** Returns whether the text was framed. */
  end(): boolean
}

/** Cuts SSE or NDJSON into events. */
function splitEvents(framing: Framing, reply: Reply, maxBufferSize: number): Unframer {
  let stray = ''
  let ended = false
  const parser = createParser({
    maxBufferSize,
    onEvent({ event: name, data }) {
      const event = parseEvent(data)
      // The last event needs no blank line after it, but half of one is only a cut connection.
      if (!data.trim() || (ended && event === data && data[0] === '{')) return
      reply.read(name === 'error' ? { error: Object(event).error ?? event } : event)
    },
    onError({ type, line = '' }) {
      if (type === 'max-buffer-size-exceeded') {
        throw new StreamError('limit', 'An event is too long. Raise limits.length.')
      }
      // Gemini reports an error as bare JSON after its last event.
      if ((stray || line[0] === '{') && stray.length < maxBufferSize) stray += line
    },
  })
  if (framing === 'ndjson') parser.feed('data:')
  return {
    write: (text) => parser.feed(framing === 'sse' ? text : text.replace(/[\r\n]/g, '\n\ndata:')),
    end() {
      ended = true
      parser.feed('\n\n')
      if (stray) reply.read(parseEvent(stray))
      return true
    },
  }
}

/**
 * Sends plain text to `listener`, and framed events to `reply`. Whole lines decide which it is, so
 * the cuts between chunks cannot. Until then text passes at once, unless it opens as events do.
 */
export function createUnframer(
  listener: ReplyListener,
  reply: Reply,
  contentType: string,
  maxBufferSize: number,
): Unframer {
  const sniff = createSniffer(contentType)
  let framing: Framing | undefined
  let events: Unframer | undefined
  let passed = ''
  let held = ''
  let line = ''
  let holding = false

  function release(): void {
    if (framing && framing !== 'plain') {
      // Events with their members in an unusual order can have passed for plain text.
      if (passed) listener.reset('', [])
      events = splitEvents(framing, reply, maxBufferSize)
      events.write((passed + held).trimStart())
    } else if (held) listener.text(held)
    passed = framing ? '' : passed + held
    held = ''
  }

  function endLine(): void {
    if (line.trim()) {
      framing = sniff(line.trim())
      holding = true
    }
    line = ''
  }

  return {
    write(text) {
      if (framing) return events ? events.write(text) : listener.text(text)
      held += text
      for (let at = text.search(/[\r\n]/); at >= 0 && !framing; at = text.search(/[\r\n]/)) {
        line += text.slice(0, at)
        text = text.slice(at + 1)
        endLine()
      }
      const judged = line.length >= OPENING_LENGTH
      line += text
      // After a first line that may be an event, the second is awaited whatever it opens with.
      if (!judged && line.trim()) holding = mayBeFramed(line) || /^{.*\r?\n{/.test(held)
      if (holding ? held.length > maxBufferSize : line.length > LONGEST_STRANGER)
        framing ??= 'plain'
      if (framing || !holding) release()
    },
    end() {
      if (!framing) {
        endLine()
        // One event that nothing knows, or only keep-alives: well-formed SSE is still not prose.
        framing ??= /^\s*(data|event|id|retry)?:.*(\n\r?\n|\r\r)\s*$/s.test(passed + held)
          ? 'sse'
          : 'plain'
        release()
      }
      return !!events?.end()
    },
  }
}
