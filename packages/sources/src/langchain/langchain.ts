import type { Sink } from '@fieldstream/core'
import { type Source, StreamError } from 'fieldstream'
import { type Adapter, adapt, type Startable } from '../adapt.ts'
import { failure } from '../failure.ts'
import { type BlockEvent, readBlockEvents } from './block-events.ts'
import { latestMessages, type Message, toMessage } from './message.ts'
import { Transcript } from './transcript.ts'

/** What one of LangChain's many ways to stream has sent: the mode or event's name, and its data. */
interface Item {
  readonly mode: string
  readonly data: unknown
  /** Which run it comes from, where the stream says so. */
  readonly run?: unknown
  readonly name?: string
}

const hasMessages = (value: unknown): boolean => 'messages' in Object(value)

/** Takes an event out of its envelope. A stream of one mode does not name it, so its shape must. */
function toItem(event: unknown, sseName?: string): Item | undefined {
  if (sseName && !/^(data|message|events)$/.test(sseName))
    return toItem({ event: sseName, data: event })
  if (Array.isArray(event)) {
    const [first, second] = event
    if (Array.isArray(first)) return toItem(event.length === 2 ? second : event.slice(1))
    if (typeof first === 'string') return { mode: first, data: second }
    return toMessage(first) && { mode: 'messages', data: event }
  }
  if (toMessage(event)) return { mode: 'chunk', data: event }
  const { event: name, data, run_id: run, method, params, name: label } = Object(event)
  if (method && params) {
    const mode = method === 'messages' ? 'blocks' : `v3 ${method}`
    return { mode, data: params.data, run: params.data?.run_id ?? `${params.namespace}` }
  }
  if (name === 'events') return toItem(data)
  if (/^(message-|content-block-|usage$|provider$)/.test(name))
    return { mode: 'blocks', data: event, run }
  // A subgraph's name follows the mode's.
  if (typeof name === 'string')
    return { mode: name.replace(/\|.*/, ''), data: data ?? event, run, name: label }
  if (hasMessages(event)) return { mode: 'values', data: event }
  const isUpdate =
    '__interrupt__' in Object(event) || Object.values(Object(event)).some(hasMessages)
  return isUpdate ? { mode: 'updates', data: event } : undefined
}

const RESTATING =
  "LangGraph's server restates each message in streamMode 'messages'. Use 'messages-tuple'."

function read(sink: Sink): (event: unknown, sseName: string | undefined) => void {
  const transcript = new Transcript(sink)
  const readBlocks = readBlockEvents(transcript)
  const streamedRuns = new Set<unknown>()
  const seen = new Set<unknown>()
  /** Mode `messages` is on, so the other modes only repeat what the model said. */
  let hasChunks = false
  let hasInput = false

  function writeWhole(message: Message): void {
    transcript.write(message, { run: message })
    transcript.end(message)
  }

  const identityOf = (message: Message): string => message.id ?? JSON.stringify(message.content)

  function readState(state: unknown, isInput = false): void {
    for (const message of latestMessages(state)) {
      if (seen.has(identityOf(message)) && message.role !== 'tool') continue
      seen.add(identityOf(message))
      if (isInput) continue
      if (!hasChunks || message.role === 'tool') writeWhole(message)
      else transcript.finish(message)
    }
  }

  function readUpdate(update: unknown): void {
    const { __interrupt__: interrupts = [], ...nodes } = Object(update)
    for (const state of Object.values(nodes).flat()) readState(state)
    for (const interrupt of interrupts) sink.data('interrupt', interrupt)
  }

  function readChunk([chunk, metadata]: unknown[]): void {
    const message = toMessage(chunk)
    const { langgraph_step: round, langgraph_checkpoint_ns: task } = Object(metadata)
    hasChunks = true
    if (message) transcript.write(message, { run: `${task} ${message.id}`, place: { round, task } })
  }

  function readModelEnd(message: Message, run: unknown): void {
    if (streamedRuns.delete(run)) transcript.finish(message)
    else transcript.write(message, { run })
    transcript.end(run)
  }

  function receive(results: (Message | undefined)[]): void {
    for (const result of results) if (result?.role === 'tool') transcript.receive(result)
  }

  return (event, sseName) => {
    const { mode, data, run, name = 'custom' } = toItem(event, sseName) ?? {}
    const fields = Object(data)
    switch (mode) {
      case 'chunk':
        return transcript.write(toMessage(data) as Message, { run })
      case 'messages':
        return readChunk([data].flat())
      case 'messages/partial':
        throw new StreamError('provider', RESTATING)
      case 'updates':
        return readUpdate(data)
      case 'values':
        readState(data, !hasInput)
        hasInput = true
        return
      case 'blocks':
        return fields.event === 'error'
          ? sink.fail(failure(fields.message))
          : readBlocks(data as BlockEvent, run)
      case 'on_chat_model_stream': {
        const message = toMessage(fields.chunk)
        streamedRuns.add(run)
        return message && transcript.write(message, { run })
      }
      case 'on_chat_model_end': {
        const message =
          toMessage(fields.output) ?? toMessage(fields.output?.generations?.[0]?.[0]?.message)
        return message && readModelEnd(message, run)
      }
      case 'on_tool_end':
      case 'tools':
        return receive([toMessage(fields.output)])
      case 'v3 tools':
        if (fields.event !== 'tool-error') return receive([toMessage(fields.output)])
        return receive([
          {
            role: 'tool',
            tool_call_id: fields.tool_call_id,
            status: 'error',
            content: fields.message,
          },
        ])
      // A failed tool's event does not say which call it was, but the output of its node does.
      case 'on_chain_end':
        return receive(latestMessages(fields.output))
      case 'custom':
      case 'on_custom_event':
        return sink.data(name, data)
      case 'v3 custom':
        return sink.data(fields.name ?? name, fields.payload ?? data)
      case 'error':
        return sink.fail(failure(fields.message ?? data))
    }
  }
}

interface LangChainStream extends Partial<AsyncIterable<unknown>> {
  signal?: AbortSignal
  cancel?(): Promise<void>
}

const LANGCHAIN: Adapter<unknown, LangChainStream> = {
  takes:
    "fromLangChain takes a model's stream, streamEvents, or a graph's stream with streamMode 'messages'.",
  begins: toItem,
  mustFinish: false,
  // Only a graph's own cancel() stops its nodes. Cancelling through a reader leaves them running.
  open: (stream) => ({
    events: stream,
    stop: () => stream.signal && stream.cancel?.().catch(() => {}),
  }),
  read,
}

/**
 * Reads LangChain and LangGraph: a chat model's `stream()`, `streamEvents()`, or a graph's `stream()`,
 * as objects or as SSE. A graph gives tokens in `streamMode: 'messages'`, and whole messages otherwise.
 *
 * @example
 * parseTurn(fromLangChain(agent.stream({ messages }, { streamMode: ['messages', 'updates'] })))
 */
export function fromLangChain(stream: Startable<Source>): Source {
  return adapt(stream, LANGCHAIN)
}
