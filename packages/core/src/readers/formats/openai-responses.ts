import type { Format } from '../format.ts'
import { outputTokens } from './openai-chat.ts'

interface ResponsesEvent {
  type: string
  output_index?: number
  delta?: string | undefined
  arguments?: string
  item?: { type: string; phase?: string; call_id?: string; name?: string; arguments?: string }
  response?: {
    status?: string
    error?: { message?: string }
    incomplete_details?: { reason?: string }
    usage?: { input_tokens?: number; output_tokens?: number; total_tokens?: number }
  }
}

/** The OpenAI Responses API. */
export const openaiResponses: Format<ResponsesEvent> = {
  matches: ({ type }) => /^response\./.test(type),
  open(sink) {
    const commentary = new Set<unknown>()
    let refusal = ''
    return ({ type, output_index: key, delta, item, response, arguments: input }) => {
      if (type === 'response.created') commentary.clear()
      if (item?.phase === 'commentary') commentary.add(key)
      if (item?.type === 'function_call') {
        sink.call(key, { id: item.call_id, name: item.name, input: item.arguments })
      }
      if (/output_text.delta/.test(type)) {
        if (commentary.has(key)) sink.commentary(delta, key)
        else sink.text(delta, key)
      }
      if (/function_call_arguments/.test(type)) sink.call(key, { delta, input })
      if (/refusal.delta/.test(type)) {
        refusal += delta
        sink.finish('refusal', refusal)
      }
      if (/^response.(completed|incomplete|failed)/.test(type)) {
        sink.finish(response?.incomplete_details?.reason ?? type, response?.error?.message)
      }
      const { input_tokens: read, output_tokens, total_tokens } = response?.usage ?? {}
      sink.usage(read, outputTokens(read, output_tokens, total_tokens))
    }
  },
}
