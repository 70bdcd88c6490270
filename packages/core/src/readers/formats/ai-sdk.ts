import { StreamError } from '../../errors/stream-error.ts'
import type { Usage } from '../../stream/stream.ts'
import type { Format } from '../format.ts'

/** The UI message stream and `fullStream` have the same parts, with members named differently. */
interface Part {
  type: string
  id?: string
  toolCallId?: string
  toolName?: string
  text?: string
  textDelta?: string
  delta?: string
  inputTextDelta?: string
  input?: unknown
  object?: unknown
  providerExecuted?: boolean
  providerMetadata?: { openai?: { phase?: string } }
  finishReason?: string
  rawFinishReason?: string
  usage?: Usage
  totalUsage?: Usage
}

/** The AI SDK's UI message stream, and the `fullStream` of `streamText` and `streamObject`. */
export const aiSdk: Format<Part> = {
  matches: ({ type, object }) =>
    /^(start|start-step|(text|reasoning|tool|data|source)-.*|finish|abort)$/.test(type) ||
    (type === 'object' && object),
  open(sink) {
    const commentary = new Set<unknown>()
    /** The message since the last call. A step that leaves its JSON open goes on in the next. */
    let message = ''
    return (part) => {
      const { type, toolCallId: id = part.id, usage, totalUsage: total } = part
      const { delta = part.text ?? part.textDelta ?? part.inputTextDelta } = part
      if (part.providerMetadata?.openai?.phase === 'commentary') commentary.add(id)
      if (type === 'text-delta') {
        if (commentary.has(id)) return sink.commentary(delta, id)
        message += delta
        return sink.text(delta, id)
      }
      if (/^tool-(input|call)/.test(type)) {
        const { toolName: name, input, providerExecuted: isRemote } = part
        message = ''
        sink.call(id, { id, name, delta, input, isRemote })
      }
      if (type === 'start-step') {
        const continues = message.split('{').length > message.split('}').length
        if (!continues) message = ''
        commentary.clear()
        sink.step(continues)
      }
      if (type === 'reset-step') sink.retry()
      if (type === 'abort') sink.fail(new StreamError('aborted', 'The source was aborted.'))
      if (type === 'finish') sink.finish(reasonOf(part))
      sink.usage(usage?.inputTokens, usage?.outputTokens)
      sink.total(total?.inputTokens, total?.outputTokens)
    }
  },
}

/** The vendor's own word says more than `length` or `other`. */
function reasonOf({ finishReason = 'stop', rawFinishReason: raw }: Part): string {
  return raw && /length|other/.test(finishReason) ? `${finishReason}: ${raw}` : finishReason
}
