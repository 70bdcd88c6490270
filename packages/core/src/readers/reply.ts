import { StreamError } from '../errors/stream-error.ts'
import type { Usage } from '../stream/stream.ts'
import { aiSdk } from './ai-sdk.ts'
import { anthropic } from './anthropic.ts'
import { finishError } from './finish-reason.ts'
import type { Format, Sink } from './format.ts'
import { gemini } from './gemini.ts'
import { ollama } from './ollama.ts'
import { openaiChat } from './openai-chat.ts'
import { openaiResponses } from './openai-responses.ts'
import { relay } from './relay.ts'

/** Hears a model's reply, whatever format it came in. */
export interface ReplyListener {
  text(text: string): void
  /** A tool call has opened. Returns where its arguments' text goes, if it is wanted. */
  call(id: string, name: string): ((text: string) => void) | undefined
  /** The message is `kept` again, and the calls with these ids are withdrawn. */
  reset(kept: string, ids: unknown[]): void
  /** `reason` is the provider's or the transport's. */
  end(reason: StreamError | undefined, usage: Usage | undefined): void
}

/** Takes one reply's events. */
export interface Reply {
  /** Throws a `StreamError` at an event that cannot be read. */
  read(event: unknown): void
  /** `thrown` is what broke the source, if anything did. */
  end(thrown?: StreamError): void
}

/** Every vendor reports an error in the middle of a reply in one of these ways. */
interface ErrorEvent {
  type?: string
  message?: string
  errorText?: string
  error?: { message?: string }
}

interface OpenCall {
  id: string
  write: ((text: string) => void) | undefined
  begun?: boolean
}

const FORMATS: Format[] = [relay, openaiChat, openaiResponses, anthropic, gemini, ollama, aiSdk]

/** How many unknown events may come before the first known one. */
const PATIENCE = 100

/** The format that `event` belongs to. */
export function formatOf(event: unknown): Format | undefined {
  try {
    return FORMATS.find((format) => format.matches(Object(event)))
  } catch {
    // A model's JSON may hold anything, such as {"type":{"toString":1}}.
  }
}

const asText = (value: unknown): string =>
  typeof value === 'string' ? value : JSON.stringify(value)

function unreadable(event: unknown): StreamError {
  const seen = `${asText(event)}`.slice(0, 200)
  return new StreamError('provider', `Unknown stream format. Expected text or events, saw: ${seen}`)
}

/** Reads events in the format of the first one that is known. Calls `close` at an end marker. */
export function createReply(listener: ReplyListener, close: () => void): Reply {
  const calls = new Map<unknown, OpenCall>()
  let callCount = 0
  let format: Format | undefined
  let read: ((event: object) => void) | undefined
  let unknown: StreamError | undefined
  let unknownCount = 0
  let reason: StreamError | undefined
  let usage: Usage | undefined
  let finished = false

  const sink: Sink = {
    text(text) {
      if (text) listener.text(asText(text))
    },
    call(key, { name, id, delta, input }) {
      let call = calls.get(key)
      // Some servers give every call the same index, and some repeat the name in every piece.
      if (name && (!call || (id && id !== call.id))) {
        if (call) calls.set(call, call)
        id ||= `call_${callCount++}`
        call = { id, write: listener.call(id, name) }
        calls.set(key, call)
      }
      const text = delta || (!call?.begun && input)
      if (call && text) {
        call.begun = true
        call.write?.(asText(text))
      }
    },
    reset(kept, keys) {
      for (const key of keys) calls.delete(key)
      reason = undefined
      listener.reset(kept, keys)
    },
    usage(inputTokens, outputTokens) {
      if ((inputTokens ?? outputTokens ?? null) === null) return
      usage = { inputTokens: inputTokens ?? usage?.inputTokens, outputTokens }
    },
    finish(why, words) {
      if (!why) return
      finished = true
      // Gemini's SDK follows a CONTINUATION with the rest of the reply.
      if (why === 'STOP' && reason?.code === 'truncated') reason = undefined
      const error = finishError(why, words)
      // A refusal's words arrive in pieces, so it replaces itself.
      if (error?.code === 'refusal' && words) reason = error
      else if (error) sink.fail(error)
    },
    fail(error) {
      // The first failure is the cause, but any says more than the token limit.
      if (!reason || reason.code === 'truncated') reason = error
    },
    close,
  }

  return {
    read(event) {
      const { type, error, errorText, message } = Object(event) as ErrorEvent
      if (event === '[DONE]') {
        finished = true
        return close()
      }
      if (type ? type === 'error' : error) {
        sink.finish('error', asText(error?.message ?? error ?? errorText ?? message))
      }
      format ??= formatOf(event)
      read ??= format?.open(sink)
      if (!read && ++unknownCount > PATIENCE) throw unknown
      try {
        if (!read) unknown ??= unreadable(event)
        else if (typeof event === 'object') read(event as object)
        // Text may pass, as a keep-alive. A damaged event may not: it held part of the answer.
        else if (/^\s*{/.test(`${event}`)) throw unreadable(event)
      } catch (error) {
        throw error instanceof StreamError ? error : unreadable(event)
      }
    },
    end(thrown) {
      if (thrown && !(reason && thrown.code === 'network')) sink.fail(thrown)
      if (!format) reason ??= unknown
      if (format === relay && !finished) {
        reason ??= new StreamError('network', 'The connection closed early. Try again.')
      }
      for (const call of calls.values()) {
        if (call.begun || reason) continue
        // A tool with no arguments can only be told from one cut short by a proper ending.
        call.write?.(finished ? '{}' : '{')
      }
      listener.end(reason, usage)
    },
  }
}
