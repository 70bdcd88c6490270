import { type AnyOptions, flush } from '@fieldstream/view'
import { createStream, type Stream } from 'fieldstream'
import { useEffect, useInsertionEffect, useState } from 'react'

/** A stream, and how much of the `text` option it has been given. */
interface Feed {
  readonly stream: ReturnType<typeof createStream>
  readonly options: AnyOptions
  text: string
  done: boolean
  /** A copy that nothing listens to, and that may therefore run ahead of the commit. */
  ahead?: Feed
}

function createFeed(options: AnyOptions): Feed {
  return { stream: createStream(options), options, text: '', done: false }
}

function extend(feed: Feed, text: string, done: boolean): Feed {
  if (text !== feed.text) feed.stream.write(text.slice(feed.text.length))
  if (done && !feed.done) feed.stream.end()
  return Object.assign(feed, { text, done })
}

function continues(feed: Feed | undefined, text: string, done: boolean): feed is Feed {
  return !!feed && (feed.done ? done && text === feed.text : text.startsWith(feed.text))
}

/** The value of `text`, which the feed itself is given only after the commit. */
function peek(feed: Feed, text: string): unknown {
  if (!continues(feed.ahead, text, false)) {
    feed.ahead = createFeed({ ...feed.options, signal: undefined })
  }
  return extend(feed.ahead, text, false).stream.value
}

/**
 * The stream of the `text` option, if there is one, and a function that gives this render's value
 * without a second render. A new stream is filled during the render, which is safe because nothing
 * listens to it yet. One in use is written to only after a commit, so a render that React discards
 * leaves no trace.
 */
export function useTextStream(options: AnyOptions): [Stream | undefined, () => unknown] {
  const { text, done = false } = options as { text?: string; done?: boolean }
  const start = (): Feed | undefined =>
    text === undefined ? undefined : extend(createFeed(options), text, done)

  let [feed, setFeed] = useState(start)
  if (text === undefined ? feed : !continues(feed, text, done)) {
    feed = start()
    setFeed(feed)
  }

  useEffect(() => {
    if (!feed) return
    extend(feed, text as string, done)
    if (done) flush()
  }, [feed, text, done])

  // Unlike other effects, this one is not undone by StrictMode or a hidden <Activity>. It must not
  // set state, as a listener might, hence the microtask.
  useInsertionEffect(() => () => feed && queueMicrotask(feed.stream.abort), [feed])

  return [feed?.stream, () => peek(feed as Feed, text as string)]
}
