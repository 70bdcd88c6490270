import type { Format } from '../format.ts'
import { anthropicDetails, responsesDetails } from './details.ts'

// Two vendors' whole replies are unlike their events. Each is read as the events that it stands for.

interface WholeMessage {
  type?: string
  role?: string
  content: object[]
  stop_reason?: string | null
}

const isMessage = ({ type, role, stop_reason, content }: WholeMessage): boolean =>
  type === 'message' && role === 'assistant' && stop_reason !== undefined && Array.isArray(content)

/** A message of Anthropic's that was not streamed. */
export const wholeMessage: Format<WholeMessage> = {
  matches: isMessage,
  isCertain: isMessage,
  open(sink) {
    const read = anthropicDetails().open(sink)
    return (message) => {
      read({ type: 'message_start', message })
      message.content.forEach((content_block, index) => {
        read({ type: 'content_block_start', index, content_block })
        read({ type: 'content_block_stop', index })
      })
      read({ type: 'message_delta', delta: message })
    }
  },
}

interface WholeResponse {
  object?: string
  status?: string
  output: { type: string; content?: Content[]; summary?: Content[] }[]
}

interface Content {
  type?: string
  text?: string
  refusal?: string
}

const isResponse = ({ object, output }: WholeResponse): boolean =>
  object === 'response' && Array.isArray(output)

/** A reply of the Responses API that was not streamed. */
export const wholeResponse: Format<WholeResponse> = {
  matches: isResponse,
  isCertain: isResponse,
  open(sink) {
    const read = responsesDetails().open(sink)
    return (response) => {
      read({ type: 'response.created' })
      response.output.forEach((item, output_index) => {
        read({ type: 'response.output_item.added', output_index, item })
        for (const { text, refusal } of [...(item.summary ?? []), ...(item.content ?? [])]) {
          const kind = refusal ? 'refusal' : item.type === 'message' ? 'output_text' : item.type
          read({ type: `response.${kind}.delta`, output_index, delta: refusal ?? text })
        }
        read({ type: 'response.output_item.done', output_index })
      })
      const isOver = /^(completed|incomplete|failed)$/.test(response.status ?? 'completed')
      read({
        type: `response.${isOver ? (response.status ?? 'completed') : 'incomplete'}`,
        response,
      })
    }
  },
}
