import type { Format } from './format.ts'

interface Usage {
  input_tokens?: number
  cache_creation_input_tokens?: number
  cache_read_input_tokens?: number
  output_tokens?: number
}

interface MessageEvent {
  type: string
  index?: number
  message?: { usage?: Usage }
  usage?: Usage
  content_block?: { type: string; id?: string; name?: string; text?: string; input?: object }
  delta?: {
    text?: string
    partial_json?: string
    stop_reason?: string
    stop_details?: { explanation?: string }
  }
}

/** The Anthropic Messages API. */
export const anthropic: Format<MessageEvent> = {
  matches: ({ type }) => /^(message|content_block)_(start|delta)/.test(type),
  open(sink) {
    let cached = 0
    return ({ index, content_block: block, delta, message, usage = message?.usage }) => {
      if (block?.type === 'tool_use') {
        // An empty input only holds the place of the deltas.
        const input = Object.keys(block.input ?? {}).length ? block.input : undefined
        sink.call(index, { id: block.id, name: block.name, input })
      }
      sink.text((delta ?? block)?.text)
      sink.call(index, { delta: delta?.partial_json })
      sink.finish(delta?.stop_reason, delta?.stop_details?.explanation)
      if (!usage) return
      // The other vendors count cached tokens as input.
      cached ||= (usage.cache_creation_input_tokens ?? 0) + (usage.cache_read_input_tokens ?? 0)
      sink.usage(usage.input_tokens && usage.input_tokens + cached, usage.output_tokens)
    }
  },
}
