import type { Part } from 'fieldstream'
import { z } from 'zod'
import type { Exchange } from './message.tsx'

const call = { toolCallId: z.string(), toolName: z.string() }
const toolCall = z.object({ type: z.literal('tool-call'), ...call, input: z.json() })
const toolResult = z.object({
  type: z.literal('tool-result'),
  ...call,
  output: z.object({ type: z.literal('json'), value: z.json() }),
})

/** What the page posts: the conversation, as the AI SDK's messages. */
export const chatRequest = z.object({
  messages: z
    .array(
      z.discriminatedUnion('role', [
        z.object({ role: z.literal('user'), content: z.string() }),
        z.object({ role: z.literal('assistant'), content: z.string().or(z.array(toolCall)) }),
        z.object({ role: z.literal('tool'), content: z.array(toolResult) }),
      ]),
    )
    .min(1),
  isRetry: z.boolean().optional(),
})

export type ChatRequest = z.infer<typeof chatRequest>

function messagesOfPart(part: Part): object[] {
  if (part.type === 'text' && part.text.value?.trim()) {
    return [{ role: 'assistant', content: part.text.value }]
  }
  // Vendors refuse a call that has no result.
  if (part.type !== 'tool' || part.output.status !== 'complete') return []
  const call = { toolCallId: part.id, toolName: part.name }
  const output = { type: 'json', value: part.output.value }
  return [
    { role: 'assistant', content: [{ type: 'tool-call', ...call, input: part.input.value }] },
    { role: 'tool', content: [{ type: 'tool-result', ...call, output }] },
  ]
}

/** The messages that ask `question` after the `earlier` exchanges. */
export function messagesFor(earlier: Exchange[], question: string): object[] {
  const said = earlier.flatMap(({ question, turn }) => [
    { role: 'user', content: question },
    ...turn.parts.flatMap(messagesOfPart),
  ])
  return [...said, { role: 'user', content: question }]
}
