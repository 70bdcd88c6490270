import type { Format } from '../format.ts'

interface OllamaLine {
  created_at?: string
  message?: {
    role?: string
    content?: string
    tool_calls?: { id?: string; function: { name: string; arguments?: object } }[]
  }
  response?: string
  done?: boolean
  done_reason?: string
  prompt_eval_count?: number
  eval_count?: number
}

/** Ollama's `/api/chat` and `/api/generate`. */
export const ollama: Format<OllamaLine> = {
  matches: ({ done, message, created_at, response }) =>
    typeof done === 'boolean' && typeof (message?.content ?? (created_at && response)) === 'string',
  isCertain: (line) => line.created_at && (line.message?.role === 'assistant' || line.eval_count),
  open: (sink) => (line) => {
    sink.text(line.message?.content ?? line.response)
    for (const { id, function: call } of line.message?.tool_calls ?? []) {
      // Calls come whole, so each is its own key.
      sink.call(call, { id, name: call.name, input: call.arguments })
      sink.end(call)
    }
    if (line.done) sink.finish(line.done_reason ?? 'stop')
    sink.usage(line.prompt_eval_count, line.eval_count)
  },
}
