import type { Format } from '../format.ts'

interface Usage {
  input_tokens?: number | null
  cache_creation_input_tokens?: number | null
  cache_read_input_tokens?: number | null
  output_tokens?: number
}

interface Block {
  type?: string
  id?: string
  name?: string
  text?: string
  thinking?: string
  input?: object
  partial_json?: string
}

interface Stop {
  stop_reason?: string | null
  stop_details?: { explanation?: string }
}

/** An event, or a whole message that was not streamed. */
interface MessageEvent extends Stop {
  type: string
  role?: string
  index?: number
  message?: { usage?: Usage; content?: Block[] } & Stop
  usage?: Usage
  content?: Block[]
  content_block?: Block
  delta?: Block & Stop
}

const isWhole = ({ type, role, stop_reason, content }: MessageEvent): unknown =>
  type === 'message' && role === 'assistant' && stop_reason !== undefined && Array.isArray(content)

/** The Anthropic Messages API. */
export const anthropic: Format<MessageEvent> = {
  matches: (event) => /^(message|content_block)_(start|delta)/.test(event.type) || isWhole(event),
  isCertain: isWhole,
  open(sink) {
    let fresh: number | undefined
    let written = 0
    let cached = 0

    function readBlock(block: Block, key: number | undefined): void {
      const { type = '', id, name, input = {}, partial_json: delta } = block
      sink.text(block.text, key)
      sink.reasoning(block.thinking, key)
      if (delta) sink.call(key, { delta })
      if (!type.endsWith('tool_use')) return
      // An empty input only holds the place of the deltas.
      const whole = Object.keys(input).length ? input : undefined
      sink.call(key, { id, name, input: whole, isRemote: type !== 'tool_use' })
    }

    return (event) => {
      const { type, index, delta, message = event } = event
      if (type === 'message_start' || type === 'message') {
        sink.step()
        written = cached = 0
      }
      const block = event.content_block ?? delta
      if (block) readBlock(block, index)
      if (type === 'content_block_stop') sink.end(index)
      message.content?.forEach((whole, at) => {
        readBlock(whole, -1 - at)
        sink.end(-1 - at)
      })
      const stop = delta ?? message
      sink.finish(stop.stop_reason, stop.stop_details?.explanation)
      const { usage } = message
      if (!usage) return
      // Each count is the message's so far. The other vendors count cached tokens as input.
      fresh = usage.input_tokens ?? fresh
      written = usage.cache_creation_input_tokens ?? written
      cached = usage.cache_read_input_tokens ?? cached
      sink.usage(fresh === undefined ? fresh : fresh + written + cached, usage.output_tokens)
    }
  },
}
