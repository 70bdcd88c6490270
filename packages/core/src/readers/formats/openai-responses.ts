import type { Format } from '../format.ts'
import { outputTokens } from './openai-chat.ts'

interface Content {
  text?: string
  refusal?: string
}

interface Item {
  type: string
  phase?: string
  status?: string
  call_id?: string
  name?: string
  arguments?: string
  content?: Content[]
  summary?: Content[]
}

interface WholeResponse {
  object?: string
  status?: string
  output?: Item[]
  error?: { message?: string }
  incomplete_details?: { reason?: string }
  usage?: { input_tokens?: number; output_tokens?: number; total_tokens?: number }
}

/** An event, or a whole response that was not streamed. */
interface ResponsesEvent extends WholeResponse {
  type?: string
  output_index?: number
  delta?: string
  arguments?: string
  item?: Item
  response?: WholeResponse
}

const isWhole = ({ object, output }: ResponsesEvent): boolean =>
  object === 'response' && Array.isArray(output)

/** The OpenAI Responses API. */
export const openaiResponses: Format<ResponsesEvent> = {
  matches: (event) => event.type?.startsWith('response.') || isWhole(event),
  isCertain: isWhole,
  open(sink) {
    const commentary = new Set<unknown>()
    /** The items whose content has been read. */
    const begun = new Set<unknown>()
    let refusal = ''

    function write(kind: string, text: string | undefined, key: unknown): void {
      if (!text) return
      begun.add(key)
      if (kind.includes('reasoning')) sink.reasoning(text, key)
      else if (kind.includes('refusal')) {
        refusal += text
        sink.finish('refusal', refusal)
      } else if (commentary.has(key)) sink.commentary(text, key)
      else sink.text(text, key)
    }

    function readItem(item: Item, key: unknown, isDone: boolean): void {
      if (item.phase === 'commentary') commentary.add(key)
      if (item.type === 'function_call') {
        sink.call(key, { id: item.call_id, name: item.name, input: item.arguments })
      }
      if (!isDone) return
      if (!begun.has(key) && /^(message|reasoning)$/.test(item.type)) {
        for (const content of [...(item.summary ?? []), ...(item.content ?? [])]) {
          write(item.type, content.text, key)
          write('refusal', content.refusal, key)
        }
      }
      begun.add(key)
      // An item that was cut off is done too. The response's ending says why.
      if (item.status !== 'incomplete') sink.end(key)
    }

    function readEnding(response: WholeResponse, status: string): void {
      const { output, usage, error, incomplete_details: details } = response
      // Only a reply with no deltas is read from here: the indexes need not agree with theirs.
      if (!begun.size) for (const [key, item] of output?.entries() ?? []) readItem(item, key, true)
      sink.finish(details?.reason ?? status, error?.message)
      const input = usage?.input_tokens
      sink.usage(input, outputTokens(input, usage?.output_tokens, usage?.total_tokens))
    }

    return (event) => {
      const { type = '', output_index: key, delta, item, arguments: input } = event
      if (/(text|refusal|reasoning)\.delta$/.test(type)) return write(type, delta, key)
      if (type === 'response.created' || isWhole(event)) {
        sink.step()
        commentary.clear()
        begun.clear()
      }
      if (item) readItem(item, key, type.endsWith('done'))
      if (type.includes('function_call_arguments')) {
        begun.add(key)
        sink.call(key, { delta, input })
      }
      if (type.endsWith('summary_part.done')) sink.end(key)
      if (isWhole(event)) readEnding(event, event.status ?? 'completed')
      else if (/^response.(completed|incomplete|failed)/.test(type)) {
        readEnding(event.response ?? {}, type)
      }
    }
  },
}
