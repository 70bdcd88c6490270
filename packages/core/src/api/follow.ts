import { StreamError } from '../errors/stream-error.ts'
import type { Outcome, PartWriter, ReplyListener } from '../readers/listener.ts'
import type { Source } from '../source/source.ts'
import type { Feed } from '../stream/feed.ts'
import type { Schema, StreamOptions } from '../stream/stream.ts'
import type { StreamKit } from './kit.ts'

/** What `parseStream` accepts. */
export interface ParseOptions<
  S extends Schema | undefined = Schema | undefined,
  Placeholders extends boolean = boolean,
> extends StreamOptions<S, Placeholders> {
  /**
   * Follow the arguments of the first call to this tool, or with `false` only the message. Without
   * it a stream follows the message, or the first tool call where the message has no JSON.
   */
  tool?: string | false | undefined
}

/**
 * An answer comes early or begins a line. JSON deep in a sentence, before a tool call, is a model
 * thinking aloud about that call.
 */
const STANDS_OUT = /^.{0,200}[{[]|\n *[{[]/s

/** The error for asking a single stream's relay for a tool call. */
export const noCallsRelayed = (): StreamError =>
  new StreamError(
    'no-json',
    'A version 1 relay carries no tool calls. Relay a turn, or choose the tool on the server.',
  )

/** Feeds `feed` the part of the reply in `source` that holds the answer, by way of `input`. */
export function follow(
  kit: StreamKit,
  source: Source,
  feed: Feed,
  options: ParseOptions = {},
  input: Pick<Feed, 'write' | 'restart' | 'end'> = feed,
): void {
  const { tool, schema, limits } = options
  let followed: PartWriter | undefined
  /** Reads the message while a call is wanted, in case the answer comes after all. */
  let aside: Feed | undefined
  let asideLength = 0
  /** What the part that is followed was closed with. */
  let ownError: StreamError | undefined
  let hasInput = false
  let hasReasoning = false

  function write(text: string): void {
    hasInput = true
    input.write(text)
  }

  function startAgain(call: PartWriter | undefined, text = ''): void {
    followed = call
    aside = ownError = undefined
    if (hasInput) input.restart()
    hasInput = false
    if (text) write(text)
  }

  function dropMessage(kept = 0): void {
    if (tool || followed) aside = undefined
    else startAgain(undefined, feed.stream.text.slice(0, kept))
  }

  function writeAside(text: string): void {
    asideLength += text.length
    if (asideLength > feed.limits.length) feed.limits.exceed('length')
    aside ??= kit.createFeed({ schema, limits })
    aside.write(text)
    if (!tool && aside.hasJson) startAgain(undefined, aside.stream.text)
  }

  function openMessage(): PartWriter {
    const start = followed ? 0 : feed.text.length
    const drop = (): void => dropMessage(start)
    return {
      write: (text) => (tool || followed ? writeAside(text) : write(text)),
      restart: drop,
      withdraw: drop,
      close(error) {
        if (!tool && !followed) ownError = error
      },
    }
  }

  function openCall(name: string | undefined): PartWriter | undefined {
    if (followed || tool === false) return
    if (tool ? name !== tool : feed.hasJson && STANDS_OUT.test(feed.stream.text)) return
    const call: PartWriter = {
      write: (text) => followed === call && write(text),
      restart: () => followed === call && startAgain(call),
      withdraw: () => followed === call && startAgain(undefined),
      close(error) {
        if (followed === call) ownError = error
      },
    }
    startAgain(call)
    return call
  }

  /** Why nothing was followed, where the parser could only say that there is no JSON. */
  function whyEmpty({ error, isSingle }: Outcome): StreamError | undefined {
    if (followed) return error
    if (tool) {
      const said = aside?.stream.text.slice(0, 200) ?? ''
      const message = `The model did not call "${tool}". ${said}`.trim()
      return error ?? (isSingle ? noCallsRelayed() : new StreamError('no-json', message))
    }
    if (hasInput || !hasReasoning || (error && error.code !== 'truncated')) return error
    const advice = error?.message ?? 'Ask for the answer outside it.'
    return new StreamError(error?.code ?? 'no-json', `Only reasoning arrived. ${advice}`)
  }

  const listener: ReplyListener = {
    open({ kind, name, isAside }) {
      hasReasoning ||= kind === 'reasoning'
      if (isAside) return
      if (kind === 'tool') return openCall(name)
      if (kind === 'answer' && !tool) startAgain(undefined)
      if (kind === 'text' || kind === 'answer') return openMessage()
    },
    step: () => dropMessage(),
    coerce: () => feed.coerce(),
    end(outcome) {
      feed.usage = outcome.usage
      input.end(whyEmpty(outcome) ?? ownError, outcome.finishReason)
    },
  }

  feed.onStop = kit.read(source, listener, feed.limits, !tool)
  if (feed.stopped) feed.onStop()
}
