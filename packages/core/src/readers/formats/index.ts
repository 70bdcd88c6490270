import type { Format } from '../format.ts'
import { aiSdk } from './ai-sdk.ts'
import { anthropic } from './anthropic.ts'
import { gemini } from './gemini.ts'
import { ollama } from './ollama.ts'
import { openaiChat } from './openai-chat.ts'
import { openaiResponses } from './openai-responses.ts'

/** The vendors' streams that are recognised with no adapter, in the order in which they are tried. */
export const FORMATS: readonly Format[] = [
  openaiChat,
  openaiResponses,
  anthropic,
  gemini,
  ollama,
  aiSdk,
]
