import type { StreamOf } from 'fieldstream'
import { z } from 'zod'

/** What the assistant writes in each message. The text comes first, so that it shows first. */
export const answer = z.object({
  text: z.string().describe('The answer, in plain text'),
  cards: z
    .array(z.object({ title: z.string(), body: z.string() }))
    .describe('Options or steps, if the answer has any'),
  tables: z
    .array(z.object({ columns: z.array(z.string()), rows: z.array(z.array(z.string())) }))
    .describe('A comparison, if the answer has one'),
})

/** A question, and the stream of its answer. */
export interface Turn {
  readonly question: string
  readonly stream: StreamOf<typeof answer>
}
