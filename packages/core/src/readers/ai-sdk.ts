import { StreamError } from '../errors/stream-error.ts'
import type { Usage } from '../stream/stream.ts'
import type { Format } from './format.ts'

/** The UI message stream and `fullStream` have the same parts, with members named differently. */
interface Part {
  type: string
  id?: string
  toolCallId?: string
  toolName?: string
  text?: string
  delta?: string
  inputTextDelta?: string
  input?: unknown
  providerExecuted?: boolean
  providerMetadata?: { openai?: { phase?: string } }
  finishReason?: string
  totalUsage?: Usage
}

/** The AI SDK's UI message stream, and its `fullStream`. */
export const aiSdk: Format<Part> = {
  matches: ({ type }) => /^(start|start-step|(text|reasoning|tool)-.*|finish|abort)$/.test(type),
  open(sink) {
    const commentary = new Set<unknown>()
    let message = ''
    let beforeStep = ''
    let stepCalls: unknown[] = []
    return (part) => {
      const { type, toolCallId: id = part.id, delta = part.text ?? part.inputTextDelta } = part
      if (part.providerMetadata?.openai?.phase === 'commentary') commentary.add(id)
      if (type === 'text-delta' && !commentary.has(id)) {
        message += delta
        sink.text(delta)
      }
      if (/^tool-(input|call)/.test(type) && !part.providerExecuted) {
        if (part.toolName) stepCalls.push(id)
        sink.call(id, { id, name: part.toolName, delta, input: part.input })
      }
      if (type === 'start-step') [beforeStep, stepCalls] = [message, []]
      if (type === 'reset-step') {
        message = beforeStep
        sink.reset(message, stepCalls)
      }
      if (type === 'abort') sink.fail(new StreamError('aborted', 'The source was aborted.'))
      if (type === 'finish') sink.finish(part.finishReason ?? 'stop')
      sink.usage(part.totalUsage?.inputTokens, part.totalUsage?.outputTokens)
    }
  },
}
