import { StreamError } from 'fieldstream'
import type { Message, ObjectRequest } from './provider.ts'
import type { JsonSchema } from './schema/json-schema.ts'

/** A request's words, with the system's apart from the turns, as most vendors want them. */
export interface Conversation {
  readonly system: string | undefined
  readonly turns: readonly Message[]
}

/** How the answer's shape is put to the model. */
export interface Briefing {
  /** A schema to spell out, for a model that would not otherwise see it. */
  schema?: JsonSchema | undefined
  /** Turns an example into what the model is asked to write. */
  wrap?: ((example: unknown) => unknown) | undefined
}

/** Gathers `system`, the schema and `examples` into one system text, and the rest into turns. */
export function toConversation(request: ObjectRequest, briefing: Briefing = {}): Conversation {
  const { system, messages = [], prompt, examples = [] } = request
  const { schema, wrap = (example) => example } = briefing

  const turns = messages
    .filter(({ role }) => role !== 'system')
    .map(({ role, content }): Message => ({ role, content }))
  if (prompt) turns.push({ role: 'user', content: prompt })
  if (turns.length === 0) {
    throw new StreamError('provider', 'There is nothing to ask. Pass a prompt or a user message.')
  }

  const paragraphs = [system, ...messages.filter(({ role }) => role === 'system').map(systemText)]
  if (schema) {
    paragraphs.push(
      'Reply with JSON and nothing else. It must fit this JSON Schema, with members in this order:',
      JSON.stringify(schema),
    )
  }
  if (examples.length > 0) {
    paragraphs.push('Examples of good replies:', ...examples.map((it) => JSON.stringify(wrap(it))))
  }
  return { system: paragraphs.filter(Boolean).join('\n\n') || undefined, turns }
}

/** A conversation as one list, for vendors whose system text is a message. */
export function toMessages({ system, turns }: Conversation): Message[] {
  return system ? [{ role: 'system', content: system }, ...turns] : [...turns]
}

function systemText({ content }: Message): string {
  if (typeof content === 'string') return content
  throw new StreamError('provider', "A system message's content must be a string.")
}
