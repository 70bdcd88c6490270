import type { Sink } from '@fieldstream/core'
import type { Source } from 'fieldstream'
import { type Adapter, adapt, type Startable } from './adapt.ts'
import { camelKeys } from './camel-keys.ts'

interface Usage {
  tokens?: Counts
  billedUnits?: Counts
}

interface Counts {
  inputTokens?: number
  outputTokens?: number
}

interface Message {
  content?: { text?: string; thinking?: string }
  toolPlan?: string
  toolCalls?: { id?: string; function?: { name?: string; arguments?: string } }
  citations?: object
}

interface V2Event {
  type?: string
  index?: number
  delta?: { message?: Message; finishReason?: string; error?: string; usage?: Usage }
}

interface V1Event {
  eventType?: string
  text?: string
  toolCallDelta?: { index?: number; name?: string; parameters?: string; text?: string }
  toolCalls?: { name: string; parameters?: object }[]
  citations?: object[]
  finishReason?: string
  response?: { meta?: Usage }
}

/** Cohere's reasons, as the other vendors name them. */
const REASONS: Record<string, string> = {
  COMPLETE: 'stop',
  STOP_SEQUENCE: 'stop',
  TOOL_CALL: 'tool_calls',
  ERROR_LIMIT: 'model_context_window_exceeded',
  ERROR_TOXIC: 'content_filter',
  TIMEOUT: 'error: timeout',
}

function finish(sink: Sink, reason = 'COMPLETE', usage?: Usage, words?: string): void {
  const { tokens, billedUnits } = camelKeys(usage)
  const { inputTokens, outputTokens } = camelKeys(tokens ?? billedUnits)
  sink.usage(inputTokens, outputTokens)
  sink.finish(REASONS[reason] ?? reason.toLowerCase(), words)
}

function readV2(sink: Sink, { type, index = 0, delta }: V2Event): void {
  const { content, toolPlan, toolCalls: call, citations } = camelKeys(delta?.message)
  // Content and calls are numbered apart.
  const callKey = `call ${index}`
  switch (type) {
    case 'message-start':
      sink.step()
      break
    case 'content-start':
    case 'content-delta':
      sink.reasoning(content?.thinking, index)
      sink.text(content?.text, index)
      break
    case 'content-end':
      sink.end(index)
      break
    case 'tool-plan-delta':
      sink.reasoning(toolPlan, 'plan')
      break
    case 'tool-call-start':
      sink.end('plan')
      sink.call(callKey, {
        id: call?.id,
        name: call?.function?.name,
        delta: call?.function?.arguments,
      })
      break
    case 'tool-call-delta':
      sink.call(callKey, { delta: call?.function?.arguments })
      break
    case 'tool-call-end':
      sink.end(callKey)
      break
    case 'citation-start':
      sink.data('source', camelKeys(citations))
      break
    case 'message-end': {
      const { finishReason, usage, error } = camelKeys(delta)
      finish(sink, finishReason, usage, error)
      break
    }
  }
}

function readV1(sink: Sink, event: V1Event): void {
  const { eventType, text, toolCallDelta: piece, toolCalls = [], citations = [] } = event
  if (eventType === 'stream-start') sink.step()
  if (eventType === 'text-generation') sink.text(text)
  if (eventType === 'tool-calls-chunk') {
    sink.reasoning(text ?? piece?.text)
    sink.call(piece?.index, { name: piece?.name, delta: piece?.parameters })
  }
  for (const [index, { name, parameters }] of toolCalls.entries()) {
    sink.call(index, { name, input: parameters })
    sink.end(index)
  }
  for (const citation of citations) sink.data('source', camelKeys(citation))
  if (eventType === 'stream-end') finish(sink, event.finishReason, event.response?.meta)
}

const COHERE: Adapter<V1Event & V2Event, { stream?: unknown }> = {
  takes: "fromCohere takes the stream of Cohere's chatStream, or the response of its chat API.",
  begins: (event) =>
    event.type === 'message-start' || camelKeys(event).eventType === 'stream-start',
  mustFinish: true,
  // The SDK's iterator cannot be stopped while it waits, and the body that it holds can.
  open: (sdk) => ({ events: sdk?.stream instanceof ReadableStream ? sdk.stream : sdk }),
  read: (sink) => (event) => (event.type ? readV2(sink, event) : readV1(sink, camelKeys(event))),
}

/**
 * Reads Cohere's chat, version 1 or 2: the SDK's stream, or the HTTP response. A tool plan is reasoning.
 *
 * @example
 * parseTurn(fromCohere(cohere.chatStream(request)))
 */
export function fromCohere(stream: Startable<Source>): Source {
  return adapt(stream, COHERE)
}
