import type { Sink } from '@fieldstream/core'
import { IndexedCalls } from '../indexed-calls.ts'
import { parseResult } from '../tool-result.ts'

/** An item as the SDK spells it for every model, or as the Responses API does. */
export interface Item {
  type?: string
  id?: string
  callId?: string
  call_id?: string
  name?: string
  phase?: string
  status?: string
  arguments?: string
  action?: object
  output?: unknown
  results?: unknown
  content?: { text?: string; refusal?: string }[]
  rawContent?: Item['content']
}

/** An event of the model's own API. Only these have reasoning and arguments as they are written. */
interface VendorEvent {
  type?: string
  output_index?: number
  delta?: string
  item?: Item
  annotation?: object
  /** From a model of the AI SDK. */
  finishReason?: string | { unified?: string }
  response?: { incomplete_details?: { reason?: string } | null }
  choices?: {
    index?: number
    finish_reason?: string | null
    delta?: {
      content?: string | null
      reasoning?: string
      reasoning_content?: string
      tool_calls?: {
        index: number
        id?: string
        function?: { name?: string; arguments?: string }
      }[]
    }
  }[]
}

/** What the SDK passes on of one call to the model. */
export interface ModelEvent {
  type: string
  delta?: string
  itemId?: string
  event?: VendorEvent
  response?: { output?: Item[]; usage?: { inputTokens?: number; outputTokens?: number } }
}

const REASONING_DELTA = /^(response\.reasoning.*\.|reasoning-)delta$/

/** Reads one call to the model. What did not come as deltas is taken from its last event. */
export function readModelCall(sink: Sink): (event: ModelEvent) => void {
  const calls = new IndexedCalls(sink)
  const callIds = new Set<unknown>()
  const commentary = new Set<unknown>()
  let hasText = false
  let hasReasoning = false
  /** The SDK repeats a Chat chunk's text after the chunk, which may be after its ending. */
  let isChat = false

  function reasoning(text: string | undefined): void {
    hasReasoning ||= Boolean(text)
    sink.reasoning(text)
  }

  function call(index: unknown, id?: string, name?: string, args?: string): void {
    callIds.add(id)
    calls.write(index, { id, name, args })
  }

  function endItem(index: unknown, item: Item): void {
    const { type = '', id, call_id: callId = id, name = type.replace(/_call$/, '') } = item
    if (type === 'function_call') {
      calls.write(index, { whole: item.arguments })
      calls.end(callId)
    } else if (type.endsWith('_call') && callId) {
      const result = item.output ?? item.results
      sink.call(item, {
        id: callId,
        name,
        input: item.arguments ?? item.action,
        isRemote: !item.call_id,
      })
      sink.end(item)
      if (item.status === 'failed') sink.outputError(callId, 'The tool failed.')
      else if (result) sink.output(callId, parseResult(result))
    } else if (item.status !== 'incomplete') sink.end(undefined)
  }

  function readResponses(event: VendorEvent): void {
    const { type = '', output_index: index, delta, item, annotation, response } = event
    if (REASONING_DELTA.test(type)) reasoning(delta)
    if (type === 'response.reasoning_summary_part.done') sink.end(undefined)
    if (type === 'response.function_call_arguments.delta') calls.write(index, { args: delta })
    if (item?.phase === 'commentary') commentary.add(item.id)
    if (item && type.endsWith('.done')) endItem(index, item)
    else if (item?.type === 'function_call') call(index, item.call_id, item.name)
    if (annotation) sink.data('source', annotation)
    sink.finish(response?.incomplete_details?.reason)
  }

  function readChat({ choices }: VendorEvent): void {
    const { delta, finish_reason } = choices?.find(({ index }) => !index) ?? {}
    isChat = true
    reasoning(delta?.reasoning ?? delta?.reasoning_content)
    sink.text(delta?.content)
    for (const { index, id, function: called } of delta?.tool_calls ?? []) {
      call(index, id, called?.name, called?.arguments)
    }
    sink.finish(finish_reason)
  }

  function end({ output = [], usage }: NonNullable<ModelEvent['response']>): void {
    for (const item of output) {
      const { type, callId, content = [], rawContent = [] } = item
      if (type === 'function_call' && !callIds.has(callId)) {
        call(item, callId, item.name, item.arguments)
      }
      for (const { text, refusal } of content.length > 0 ? content : rawContent) {
        if (type === 'reasoning' && !hasReasoning) sink.reasoning(text)
        if (type === 'message' && !hasText) sink.text(text)
        if (refusal) sink.finish('refusal', refusal)
      }
    }
    sink.usage(usage?.inputTokens, usage?.outputTokens)
    sink.finish('stop')
  }

  return ({ type, delta, itemId, event, response }) => {
    if (event?.choices) readChat(event)
    else if (event?.finishReason)
      sink.finish(Object(event.finishReason).unified ?? event.finishReason)
    else if (event) readResponses(event)
    if (response) end(response)
    if (type !== 'output_text_delta') return
    hasText = true
    if (commentary.has(itemId)) sink.commentary(delta)
    else if (!isChat) sink.text(delta)
  }
}
