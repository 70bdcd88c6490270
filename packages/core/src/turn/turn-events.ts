import type { StreamError } from '../errors/stream-error.ts'
import type { GrowingText } from '../json/growing-text.ts'
import type { OwnEvents } from '../readers/own-events.ts'
import { type RelayEvent, TURN_VERSION } from '../readers/relay-event.ts'
import type { Entry } from './entry.ts'
import { hasSettled, type TurnFeed, type Watcher } from './turn-feed.ts'

type Event = RelayEvent<StreamError>

/** What a reader has been told of one part. */
interface Told {
  text?: GrowingText | undefined
  length: number
  isClosed?: boolean
  value?: GrowingText
  hasResult?: boolean
}

/** The events that bring a reader from what it has been `told` of `entry` to the present. */
function newsOf(entry: Entry, told: Told): Event[] {
  const { text, value, failure } = entry
  const { id } = entry.head
  const events: Event[] = []
  if (text && !told.isClosed) {
    if (told.text !== text.text && told.length) {
      events.push({ type: 'reset', id })
      told.length = 0
    }
    if (text.text.length > told.length) {
      events.push({ type: 'delta', id, text: text.text.since(told.length) })
    }
    told.text = text.text
    told.length = text.text.length
    told.isClosed = hasSettled(text)
    if (told.isClosed) events.push({ type: 'close', id, error: text.stream.error })
  }
  if (!value || told.hasResult) return events
  told.hasResult = failure !== undefined || value.stream.status === 'complete'
  if (failure !== undefined) events.push({ type: 'failure', id, message: failure })
  else if (value.text.length && (told.hasResult || told.value !== value.text)) {
    told.value = value.text
    const partial = !told.hasResult || undefined
    events.push({ type: 'value', id, value: JSON.parse(value.text.value), partial })
  }
  return events
}

function openingOf({ head }: Entry, before?: Entry): Event {
  const { id, kind, name, step, isAside } = head
  const aside = isAside || undefined
  return { type: 'part', id, kind, name, step: step || undefined, aside, before: before?.head.id }
}

/**
 * A turn as the relay's events. Only the parts that have changed are looked at, and only when the
 * reader asks, so what a slow one misses is merged.
 */
export async function* turnEvents(feed: TurnFeed, hasReasoning = true): OwnEvents {
  const { entries } = feed.list
  const changed = new Set(entries)
  const sent = new Map<Entry, Told>()
  let wake: (() => void) | undefined
  const watcher: Watcher = (entry) => {
    if (entry) changed.add(entry)
    wake?.()
    wake = undefined
  }

  function eventsFor(entry: Entry): Event[] {
    let told = sent.get(entry)
    if (entry.isWithdrawn)
      return sent.delete(entry) ? [{ type: 'withdraw', id: entry.head.id }] : []
    if (told) return newsOf(entry, told)
    if (entry.head.kind === 'reasoning' && !hasReasoning) return []
    const after = entry.isInserted ? entries.slice(entries.lastIndexOf(entry)) : []
    const before = after.find((other) => sent.has(other))
    told = { length: 0 }
    sent.set(entry, told)
    return [openingOf(entry, before), ...newsOf(entry, told)]
  }

  feed.watchers.add(watcher)
  try {
    for (let coerces: boolean | undefined; ; ) {
      // A turn that reads another relay learns late that it coerces.
      if (coerces !== feed.coerces) {
        coerces = feed.coerces
        yield { type: 'fieldstream', version: TURN_VERSION, coerce: coerces || undefined }
      } else if (changed.size) {
        const batch = [...changed]
        changed.clear()
        for (const event of batch.flatMap(eventsFor)) yield event
      } else if (feed.isSettled) break
      else {
        await new Promise<void>((resolve) => {
          wake = resolve
        })
      }
    }
    yield { type: 'end', usage: feed.usage, error: feed.error }
  } finally {
    feed.watchers.delete(watcher)
  }
}
