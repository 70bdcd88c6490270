import { asText, type Format } from '../format.ts'

interface FunctionCall {
  name?: string
  arguments?: string
}

interface Delta {
  /** Mistral's reasoning models send a list of parts, of which only the answer's have `text`. */
  content?: string | { text?: string }[]
  refusal?: string
  tool_calls?: { index?: number; id?: string; function?: FunctionCall }[]
  function_call?: FunctionCall
}

interface Usage {
  prompt_tokens?: number
  completion_tokens?: number
  total_tokens?: number
}

interface ChatChunk {
  object?: string
  choices?: {
    index?: number
    delta?: Delta
    message?: Delta
    finish_reason?: string
    finishReason?: unknown
    error?: { message?: string }
  }[]
  usage?: Usage
  x_groq?: { usage?: Usage }
}

const isCertain = ({ choices, object = '' }: ChatChunk): unknown =>
  choices && /^chat\.completion/.test(object)

/** The output tokens with the reasoning, which xAI counts only in the total. */
export function outputTokens(input?: number, output?: number, total?: number): number | undefined {
  return input && total && total - input > (output ?? 0) ? total - input : output
}

/** OpenAI Chat Completions, and the servers that copy it. */
export const openaiChat: Format<ChatChunk> = {
  matches: (chunk) =>
    // Mistral's SDK renames the members, and has an adapter.
    chunk.choices?.[0]?.finishReason === undefined &&
    (typeof (chunk.choices?.[0]?.delta ?? chunk.choices?.[0]?.message) === 'object' ||
      isCertain(chunk)),
  isCertain,
  open(sink) {
    let refusal = ''
    let hasDeltas = false

    function readDelta(delta: Delta): void {
      const { content, tool_calls: calls, function_call: legacy } = delta
      sink.text(Array.isArray(content) ? content.map(({ text }) => text).join('') : content)
      if (legacy && !calls?.length) sink.call(0, { name: legacy.name, delta: legacy.arguments })
      for (const { index, id, function: call } of calls ?? []) {
        sink.call(index, { id, name: call?.name, delta: call?.arguments })
      }
      refusal += delta.refusal ?? ''
    }

    return ({ choices, x_groq, usage = x_groq?.usage }) => {
      const choice = choices?.find(({ index }) => !index)
      const { delta, message, error, finish_reason: reason } = choice ?? {}
      // Some servers send the message so far beside each delta, or once more after the last.
      hasDeltas ||= !!(delta?.content || delta?.tool_calls)
      if (delta) readDelta(delta)
      if (message && !hasDeltas) readDelta(message)
      if (error) sink.finish('error', asText(error.message ?? error))
      // In capitals, an ending such as Cohere's COMPLETE would pass for one of Gemini's failures.
      sink.finish(refusal ? 'refusal' : reason?.toLowerCase(), refusal)
      if (!usage) return
      const input = usage.prompt_tokens
      sink.usage(input, outputTokens(input, usage.completion_tokens, usage.total_tokens))
    }
  },
}
