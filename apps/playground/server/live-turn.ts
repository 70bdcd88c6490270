import { stepCountIs, streamText, type Tool, tool } from 'ai'
import { parseTurn, type Turn } from 'fieldstream'
import type { z } from 'zod'
import type { ChatRequest } from '../src/chat/request.ts'
import { run } from '../src/chat/run-tools.ts'
import { tools } from '../src/chat/tools.ts'
import { type Provider, withoutKeys } from './keys.ts'
import { MODELS } from './models.ts'

const SYSTEM =
  'Answer in Markdown, and briefly. Make calls that do not depend on each other at once. Use the show tool wherever a chart, figures, cards or a table say it better, and do not repeat what it shows.'
const MAX_STEPS = 6

function toolOf<Input>(inputSchema: z.ZodType<Input>, execute: (input: Input) => unknown): Tool {
  return tool<Input, unknown>({ description: inputSchema.description, inputSchema, execute })
}

const AGENT_TOOLS = {
  daylight: toolOf(tools.daylight, run.daylight),
  savings: toolOf(tools.savings, run.savings),
  show: toolOf(tools.show, run.show),
}

/** Asks a real model. The AI SDK runs the tool loop, and Fieldstream reads its stream. */
export function liveTurn(provider: Provider, { messages }: ChatRequest): Turn {
  const request = new AbortController()
  const { fullStream } = streamText({
    model: MODELS[provider](process.env.CHAT_MODEL || undefined),
    system: SYSTEM,
    messages,
    tools: AGENT_TOOLS,
    stopWhen: stepCountIs(MAX_STEPS),
    abortSignal: request.signal,
    // The page shows the error.
    onError() {},
  })

  async function* events(): AsyncGenerator<object> {
    for await (const event of fullStream) {
      yield event.type === 'error' ? { type: 'error', error: withoutKeys(event.error) } : event
    }
  }

  const turn = parseTurn(events())
  turn.done().catch(() => request.abort())
  return turn
}
