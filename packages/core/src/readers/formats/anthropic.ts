import type { Format } from '../format.ts'

interface Usage {
  input_tokens?: number | null
  cache_creation_input_tokens?: number | null
  cache_read_input_tokens?: number | null
  output_tokens?: number
}

/** A content block, a delta of one, or the message's own delta. */
interface Block {
  type?: string
  id?: string
  name?: string
  text?: string
  input?: object
  partial_json?: string
  stop_reason?: string | null
  stop_details?: { explanation?: string }
}

interface MessageEvent {
  type: string
  index?: number
  message?: { role?: string; usage?: Usage }
  usage?: Usage
  content_block?: Block
  delta?: Block
}

/** The Anthropic Messages API. */
export const anthropic: Format<MessageEvent> = {
  matches: ({ type }) => /^(message|content_block)_(start|delta)/.test(type),
  open(sink) {
    let fresh = 0
    let written = 0
    let cached = 0
    return ({
      index,
      delta,
      content_block: block = delta ?? {},
      message,
      usage = message?.usage,
    }) => {
      if (message) written = cached = 0
      if (block.type?.endsWith('tool_use')) {
        // An empty input only holds the place of the deltas.
        const input = Object.keys(block.input ?? {}).length ? block.input : undefined
        sink.call(index, {
          id: block.id,
          name: block.name,
          input,
          isRemote: block.type !== 'tool_use',
        })
      }
      sink.text(block.text, index)
      if (block.partial_json) sink.call(index, { delta: block.partial_json })
      sink.finish(block.stop_reason, block.stop_details?.explanation)
      if (!usage) return
      // Each count is the message's so far. The other vendors count cached tokens as input.
      fresh = usage.input_tokens ?? fresh
      written = usage.cache_creation_input_tokens ?? written
      cached = usage.cache_read_input_tokens ?? cached
      sink.usage(fresh + written + cached || undefined, usage.output_tokens)
    }
  },
}
