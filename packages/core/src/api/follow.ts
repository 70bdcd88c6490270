import { StreamError } from '../errors/stream-error.ts'
import { readSource } from '../readers/read-source.ts'
import type { ReplyListener } from '../readers/reply.ts'
import type { Source } from '../source/source.ts'
import { createFeed } from '../stream/create-feed.ts'
import type { Feed } from '../stream/feed.ts'
import type { Schema, StreamOptions } from '../stream/stream.ts'

/** What `parseStream` accepts. */
export interface ParseOptions<
  S extends Schema | undefined = Schema | undefined,
  Placeholders extends boolean = boolean,
> extends StreamOptions<S, Placeholders> {
  /**
   * Follow the arguments of the first call to this tool. Without it a stream follows the message,
   * or the first tool call where the message has no JSON.
   */
  tool?: string | undefined
}

/**
 * An answer comes early or begins a line. JSON deep in a sentence, before a tool call, is a model
 * thinking aloud about that call.
 */
const STANDS_OUT = /^.{0,200}[{[]|\n *[{[]/s

/** Feeds `feed` the part of the reply in `source` that holds the answer, by way of `input`. */
export function follow(
  source: Source,
  feed: Feed,
  options: ParseOptions = {},
  input: Pick<Feed, 'write' | 'restart' | 'end'> = feed,
): void {
  const { tool } = options
  let followed: string | undefined
  // Reads the message while a call is followed, in case the answer comes after all.
  let aside: Feed | undefined

  function startAgain(id: string | undefined, text = ''): void {
    followed = id
    aside = undefined
    if (feed.stream.text) input.restart()
    if (text) listener.text(text)
  }

  const listener: ReplyListener = {
    text(text) {
      if (!tool && !followed) return input.write(text)
      aside ??= createFeed({ schema: options.schema, limits: options.limits })
      aside.write(text)
      if (!tool && aside.hasJson) startAgain(undefined, aside.stream.text)
    },
    call(id, name) {
      if (followed || (tool ? name !== tool : feed.hasJson && STANDS_OUT.test(feed.stream.text)))
        return
      startAgain(id)
      return (text) => followed === id && input.write(text)
    },
    reset(kept, ids) {
      if (!followed || ids.includes(followed)) startAgain(undefined, kept)
    },
    end(reason, usage) {
      if (tool && !followed) {
        const said = aside?.stream.text.slice(0, 200) ?? ''
        reason ??= new StreamError('no-json', `The model did not call "${tool}". ${said}`.trim())
      }
      feed.usage = usage
      input.end(reason)
    },
  }

  feed.onStop = readSource(source, listener, feed.limits.length)
  if (feed.stopped) feed.onStop()
}
