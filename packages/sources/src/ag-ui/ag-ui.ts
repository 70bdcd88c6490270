import type { Sink } from '@fieldstream/core'
import type { Source } from 'fieldstream'
import { type Adapter, adapt, type Startable } from '../adapt.ts'
import { cancellation, failure } from '../failure.ts'
import { parseResult } from '../tool-result.ts'
import { applyPatch, type Operation } from './json-patch.ts'
import { type Subscribable, toStream } from './observable.ts'

interface Message {
  role: string
  content?: unknown
  toolCalls?: { id: string; function: { name: string; arguments: string } }[]
  toolCallId?: string
  error?: string
}

interface AgUiEvent {
  type: string
  /** It is a subagent's, whose work ends up in a call's result. */
  subagentRunId?: string
  messageId?: string
  role?: string
  delta?: string | Operation[]
  toolCallId?: string
  toolCallName?: string
  content?: unknown
  messages?: Message[]
  snapshot?: unknown
  activityType?: string
  patch?: Operation[]
  replace?: boolean
  name?: string
  value?: unknown
  message?: string
  result?: unknown
  outcome?: { type: string; interrupts?: object[] }
  usage?: { inputTokens?: number; outputTokens?: number }[]
}

/** Reads what the assistant says and does. The protocol does not mark calls to the model. */
function readMessages(sink: Sink): (event: AgUiEvent) => void {
  const othersMessages = new Set<unknown>()
  const openCalls = new Set<unknown>()
  /** The calls with no result yet. A snapshot repeats results, those of earlier turns too. */
  const awaited = new Set<unknown>()
  /** A chunk may leave out the id that the one before it had. */
  let lastMessage: string | undefined
  let lastChunkedCall: string | undefined
  let isStepDue = false
  let hasStreamed = false
  let snapshot: Message[] = []

  function endCall(id: unknown): void {
    if (openCalls.delete(id)) sink.end(`call ${id}`)
  }

  /** A step waits for output, so that an empty one does not take the answer's place. */
  function beginOutput(): void {
    hasStreamed = true
    if (!isStepDue || openCalls.size > 0) return
    isStepDue = false
    sink.step()
  }

  function call(id: string | undefined, name: string | undefined, delta: unknown): void {
    if (name && !openCalls.has(id)) {
      beginOutput()
      openCalls.add(id)
      awaited.add(id)
    }
    sink.call(`call ${id}`, { id, name, delta: delta as string | undefined })
  }

  function receive({ toolCallId: id, content, error }: Omit<Message, 'role'>): void {
    if (!id) return
    awaited.delete(id)
    endCall(id)
    isStepDue = true
    if (error) sink.outputError(id, error)
    else sink.output(id, parseResult(content))
  }

  /** Some agents stream nothing, and only restate the conversation. */
  function readSnapshot(): void {
    const start = snapshot.findLastIndex(({ role }) => role === 'user') + 1
    for (const message of snapshot.slice(start)) {
      const { role, content, toolCalls = [] } = message
      if (role === 'tool') receive(message)
      if (role !== 'assistant' && role !== 'reasoning') continue
      beginOutput()
      if (role === 'reasoning') sink.reasoning(content, message)
      else sink.text(content, message)
      for (const { id, function: called } of toolCalls) {
        call(id, called.name, called.arguments)
        endCall(id)
      }
    }
  }

  return (event) => {
    const { type, delta, toolCallId, messageId = lastMessage } = event
    const key = `${type.startsWith('TEXT') ? 'text' : 'thought'} ${messageId}`
    if (type.includes('_MESSAGE_')) {
      lastMessage = messageId
      if (event.role && !/assistant|reasoning/.test(event.role)) othersMessages.add(messageId)
      if (othersMessages.has(messageId)) return
      if (type.endsWith('_END')) return sink.end(key)
      if (delta) beginOutput()
      return type.startsWith('TEXT') ? sink.text(delta, key) : sink.reasoning(delta, key)
    }
    switch (type) {
      case 'TOOL_CALL_CHUNK':
        if (toolCallId && toolCallId !== lastChunkedCall) endCall(lastChunkedCall)
        lastChunkedCall = toolCallId ?? lastChunkedCall
        return call(lastChunkedCall, event.toolCallName, delta)
      case 'TOOL_CALL_START':
      case 'TOOL_CALL_ARGS':
        return call(toolCallId, event.toolCallName, delta)
      case 'TOOL_CALL_END':
        return endCall(toolCallId)
      case 'TOOL_CALL_RESULT':
        return receive(event)
      case 'RUN_STARTED':
      case 'STEP_STARTED':
        isStepDue = true
        return
      case 'MESSAGES_SNAPSHOT':
        snapshot = event.messages ?? []
        snapshot.filter((message) => awaited.has(message.toolCallId)).forEach(receive)
        return
      case 'RUN_FINISHED':
        if (!hasStreamed) readSnapshot()
    }
  }
}

/** Reads the shared state and the activities, each of which is one data part that is replaced. */
function readDocuments(sink: Sink): (event: AgUiEvent) => void {
  const documents = new Map<string, unknown>()
  return ({ type, messageId: id = 'state', activityType: name = 'state', ...event }) => {
    const patch = event.patch ?? event.delta
    if (type.endsWith('_DELTA')) {
      // With no snapshot there is nothing to patch: only the client knows the state that it sent.
      if (!documents.has(id) || !Array.isArray(patch)) return
      documents.set(id, applyPatch(documents.get(id), patch))
    } else if (event.replace !== false || !documents.has(id)) {
      documents.set(id, event.snapshot ?? event.content)
    }
    sink.data(name, documents.get(id), id)
  }
}

function end(sink: Sink, { type, usage, message, result, outcome }: AgUiEvent): void {
  const sum = (count: 'inputTokens' | 'outputTokens'): number | undefined =>
    usage?.reduce((total, model) => total + (model[count] ?? 0), 0)
  sink.usage(sum('inputTokens'), sum('outputTokens'))
  if (result !== undefined && result !== null) sink.data('result', result)
  for (const interrupt of outcome?.interrupts ?? []) sink.data('interrupt', interrupt)
  if (type === 'RUN_ERROR') sink.fail(failure(message))
  else if (outcome?.type === 'cancelled') sink.fail(cancellation())
  else sink.finish('stop')
}

const AG_UI: Adapter<AgUiEvent, Subscribable> = {
  takes: "fromAgUi takes an AG-UI agent's run(input), or the response of its endpoint.",
  begins: ({ type }) => /^[A-Z_]+$/.test(type),
  mustFinish: true,
  open: (run) => ({ events: 'subscribe' in Object(run) ? toStream(run) : run }),
  read(sink) {
    const readMessage = readMessages(sink)
    const readDocument = readDocuments(sink)
    return (event) => {
      const { type } = event
      if (event.subagentRunId) return
      readMessage(event)
      if (/^(STATE|ACTIVITY)_/.test(type)) readDocument(event)
      if (type === 'CUSTOM') sink.data(event.name ?? 'custom', event.value)
      if (type === 'RUN_FINISHED' || type === 'RUN_ERROR') end(sink, event)
    }
  },
}

/**
 * Reads an AG-UI run: the `Observable` of an agent's `run()`, any stream of its events, or the
 * endpoint's SSE response. State, activities and custom events become data parts.
 *
 * @example
 * parseTurn(fromAgUi(fetch('/agent', { method: 'POST', body })))
 */
export function fromAgUi(run: Startable<Source | Subscribable>): Source {
  return adapt(run, AG_UI)
}
