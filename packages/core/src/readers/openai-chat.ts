import type { Format } from './format.ts'

interface Delta {
  /** Mistral's reasoning models send a list of parts, of which only the answer's have `text`. */
  content?: string | { text?: string }[]
  refusal?: string
  tool_calls?: { index?: number; id?: string; function?: { name?: string; arguments?: string } }[]
}

interface ChatChunk {
  object?: string
  choices?: { index?: number; delta?: Delta; message?: Delta; finish_reason?: string }[]
  usage?: { prompt_tokens?: number; completion_tokens?: number }
}

const isCertain = ({ choices, object = '' }: ChatChunk): unknown =>
  choices && /^chat\.completion/.test(object)

/** OpenAI Chat Completions, and the servers that copy it. */
export const openaiChat: Format<ChatChunk> = {
  matches: (chunk) =>
    typeof (chunk.choices?.[0]?.delta ?? chunk.choices?.[0]?.message) === 'object' ||
    isCertain(chunk),
  isCertain,
  open(sink) {
    let refusal = ''
    return ({ choices, usage }) => {
      const choice = choices?.find(({ index }) => !index)
      const delta = choice?.delta ?? choice?.message ?? {}
      const { content } = delta
      sink.text(Array.isArray(content) ? content.map(({ text }) => text).join('') : content)
      for (const { index, id, function: call } of delta.tool_calls ?? []) {
        sink.call(index, { id, name: call?.name, delta: call?.arguments })
      }
      refusal += delta.refusal ?? ''
      // In capitals, an ending such as Cohere's COMPLETE would pass for one of Gemini's failures.
      sink.finish(refusal ? 'refusal' : choice?.finish_reason?.toLowerCase(), refusal)
      sink.usage(usage?.prompt_tokens, usage?.completion_tokens)
    }
  },
}
