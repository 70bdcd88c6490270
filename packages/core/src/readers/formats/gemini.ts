import type { Format } from '../format.ts'
import { createArgumentWriter, type PartialArgument } from './gemini-arguments.ts'

interface Part {
  text?: string
  thought?: boolean
  functionCall?: {
    id?: string
    name?: string
    args?: object
    partialArgs?: PartialArgument[]
    willContinue?: boolean
  }
}

interface GeminiChunk {
  candidates?: {
    index?: number
    content?: { parts?: Part[] }
    finishReason?: string
    finishMessage?: string
  }[]
  promptFeedback?: { blockReason?: string; blockReasonMessage?: string }
  usageMetadata?: {
    promptTokenCount?: number
    candidatesTokenCount?: number
    thoughtsTokenCount?: number
  }
}

/** Gemini's `streamGenerateContent`, on the Gemini API and on Vertex. */
export const gemini: Format<GeminiChunk> = {
  matches: ({ candidates, promptFeedback, usageMetadata }) =>
    candidates?.[0]?.content?.parts ??
    candidates?.[0]?.finishReason ??
    promptFeedback?.blockReason ??
    usageMetadata?.promptTokenCount,
  isCertain: ({ candidates, promptFeedback, usageMetadata }) =>
    promptFeedback?.blockReason ?? (candidates && usageMetadata?.promptTokenCount),
  open(sink) {
    const write = createArgumentWriter()
    let key = 0
    const send = (argument?: PartialArgument): void => sink.call(key, { delta: write(argument) })
    return ({ candidates, promptFeedback, usageMetadata: usage }) => {
      const { content, finishReason, finishMessage } = candidates?.find(({ index }) => !index) ?? {}
      for (const { text, thought, functionCall: call } of content?.parts ?? []) {
        if (thought) sink.reasoning(text)
        else sink.text(text)
        if (call?.name) {
          // The part that closes a call is sometimes missing.
          send()
          sink.call(++key, { id: call.id, name: call.name, input: call.args })
        }
        for (const argument of call?.partialArgs ?? []) send(argument)
        if (call && !call.willContinue && !finishReason) {
          send()
          sink.end(key)
        }
      }
      // Arguments that were cut off stay open.
      if (finishReason === 'STOP') send()
      sink.finish(finishReason, finishMessage && `${finishReason}. ${finishMessage}`)
      if (promptFeedback?.blockReason) {
        sink.finish(`blocked: ${promptFeedback.blockReason}`, promptFeedback.blockReasonMessage)
      }
      if (usage?.promptTokenCount) {
        const { candidatesTokenCount = 0, thoughtsTokenCount = 0 } = usage
        sink.usage(usage.promptTokenCount, candidatesTokenCount + thoughtsTokenCount)
      }
    }
  },
}
