import type { Format, Sink } from '../format.ts'
import { aiSdk } from './ai-sdk.ts'
import { anthropic } from './anthropic.ts'
import { gemini } from './gemini.ts'
import { ollama } from './ollama.ts'
import { openaiChat } from './openai-chat.ts'
import { openaiResponses } from './openai-responses.ts'

// What the formats say beside the answer: the reasoning, where a part ends, and where a second reply
// in the same source begins the next step. The object hook's bundle does without it.

/** `format`, with each event shown to `open`'s function, which calls `read` for the format's own turn. */
function detailed<Event>(
  format: Format,
  open: (sink: Sink) => (event: Event, read: () => void) => void,
): Format {
  return {
    ...format,
    open(sink) {
      const read = format.open(sink)
      const readDetails = open(sink)
      return (event) => readDetails(event as Event, () => read(event))
    },
  }
}

interface ChatDelta {
  role?: string
  reasoning?: string
  reasoning_content?: string
  content?: string | { thinking?: { text?: string }[] }[]
}

interface ChatChunk {
  id?: string
  choices?: { index?: number; delta?: ChatDelta; message?: ChatDelta; finish_reason?: string }[]
  usage?: object
}

function chatDetails(): Format {
  const format = detailed<ChatChunk>(openaiChat, (sink) => {
    /** The completion that has ended with a call. */
    let calledId: string | undefined
    let hasDeltas = false
    return ({ id, choices, usage }, read) => {
      const { delta, message, finish_reason } = choices?.find(({ index }) => !index) ?? {}
      if (calledId && id !== calledId && delta?.role && !usage) {
        calledId = undefined
        sink.step()
      }
      if (finish_reason === 'tool_calls') calledId = id
      hasDeltas ||= !!delta
      const { reasoning, reasoning_content, content } = (hasDeltas ? delta : message) ?? {}
      sink.reasoning(reasoning_content || reasoning)
      if (Array.isArray(content)) {
        for (const { text } of content.flatMap((part) => part.thinking ?? [])) sink.reasoning(text)
      }
      read()
    }
  })
  return { ...format, mayAnswerInReasoning: true }
}

/** The Responses API, in full. */
export const responsesDetails = (): Format =>
  detailed<{ type: string; output_index?: number; delta?: string }>(
    openaiResponses,
    (sink) =>
      ({ type, output_index: key, delta }, read) => {
        if (type === 'response.created') sink.step()
        if (/reasoning/.test(type)) sink.reasoning(delta, key)
        read()
        if (/(item|summary_part).done/.test(type)) sink.end(key)
      },
  )

interface MessageEvent {
  type: string
  index?: number
  content_block?: { thinking?: string }
  delta?: { thinking?: string }
}

/** The Anthropic Messages API, in full. */
export const anthropicDetails = (): Format =>
  detailed<MessageEvent>(anthropic, (sink) => ({ type, index, delta, content_block }, read) => {
    if (type === 'message_start') sink.step()
    sink.reasoning((content_block ?? delta)?.thinking, index)
    read()
    if (type === 'content_block_stop') sink.end(index)
  })

interface GeminiChunk {
  responseId?: string
  candidates?: { finishReason?: string }[]
}

const geminiDetails = (): Format =>
  detailed<GeminiChunk>(gemini, (sink) => {
    let stoppedId: string | undefined
    return ({ responseId, candidates }, read) => {
      if (stoppedId && responseId && responseId !== stoppedId) sink.step()
      stoppedId = candidates?.[0]?.finishReason === 'STOP' ? responseId : undefined
      read()
    }
  })

interface OllamaLine {
  model?: string
  created_at?: string
  done?: boolean
  thinking?: string
  message?: { thinking?: string }
}

function ollamaDetails(): Format {
  const format = detailed<OllamaLine>(ollama, (sink) => {
    let wasDone: boolean | undefined
    return ({ done, message, thinking }, read) => {
      if (wasDone && done === false) sink.step()
      wasDone = done
      sink.reasoning(message?.thinking ?? thinking)
      read()
    }
  })
  // A whole reply from `/api/generate` has no role, but says to the second when it was made.
  const isCertain = (line: OllamaLine): unknown =>
    format.isCertain?.(line) || (line.model && /T[\d:]{8}/.test(`${line.created_at}`))
  return { ...format, isCertain }
}

interface AiSdkPart {
  type: string
  id?: string
  toolCallId?: string
  text?: string
  delta?: string
}

function aiSdkDetails(): Format {
  let hasStarted = false
  const format = detailed<AiSdkPart>(aiSdk, (sink) => (part, read) => {
    const { type, toolCallId: id = part.id } = part
    hasStarted ||= type === 'start'
    // Reasoning may share an id with text.
    const key = type.startsWith('reasoning') ? `reasoning ${id}` : id
    if (type === 'reasoning-delta') sink.reasoning(part.delta ?? part.text, key)
    read()
    if (/-end$|^tool-(call|input-available|input-error)$/.test(type)) sink.end(key)
  })
  return { ...format, promisesFinish: () => hasStarted }
}

/** `FORMATS`, each with its details. */
export const detailedFormats = (): Format[] => [
  chatDetails(),
  responsesDetails(),
  anthropicDetails(),
  geminiDetails(),
  ollamaDetails(),
  aiSdkDetails(),
]
