import { createStream, type Stream } from 'fieldstream'
import { useEffect, useState } from 'react'
import { flush } from '../store/frame.ts'
import type { AnyOptions } from './options.ts'

/** A stream, and how much of the `text` option it has been given. */
interface Feed {
  readonly stream: ReturnType<typeof createStream>
  text: string
  done: boolean
}

function extend(feed: Feed, text: string, done: boolean): Feed {
  if (text !== feed.text) feed.stream.write(text.slice(feed.text.length))
  if (done && !feed.done) feed.stream.end()
  return Object.assign(feed, { text, done })
}

function continues(feed: Feed, text: string, done: boolean): boolean {
  return feed.done ? done && text === feed.text : text.startsWith(feed.text)
}

/**
 * The stream of the `text` option, if there is one. A new stream is filled during the render, which
 * is safe because nothing listens to it yet. One in use is written to only after a commit, so a
 * render that React discards leaves no trace.
 */
export function useTextStream(options: AnyOptions): Stream | undefined {
  const { text, done = false } = options as { text?: string; done?: boolean }
  const start = (): Feed | undefined =>
    text === undefined
      ? undefined
      : extend({ stream: createStream(options), text: '', done: false }, text, done)

  let [feed, setFeed] = useState(start)
  if (text === undefined ? feed : !feed || !continues(feed, text, done)) {
    feed = start()
    setFeed(feed)
  }

  useEffect(() => {
    if (!feed || text === undefined) return
    extend(feed, text, done)
    // Whoever supplies the text has set the pace already.
    flush()
  }, [feed, text, done])

  return feed?.stream
}
