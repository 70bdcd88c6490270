import { type Conversation, toMessages } from '../conversation.ts'
import type { Message } from '../provider.ts'
import type { Tokenizer } from './model.ts'

/** A prompt as `generate()` takes it: tensors, of one row each. */
export interface Inputs {
  readonly input_ids: { readonly size: number }
}

/** Puts `conversation` through the tokenizer's chat template, with `templateOptions`. */
export function toInputs(
  tokenizer: Tokenizer,
  conversation: Conversation,
  templateOptions: Readonly<Record<string, unknown>> = {},
): Inputs {
  const messages = toMessages(conversation)
  if (!tokenizer.chat_template && !templateOptions.chat_template) {
    return tokenizer(messages.map((message) => `${textOf(message)}\n\n`).join('')) as Inputs
  }

  // The grammar leaves no room for thinking aloud, so the template must not start it.
  const options = { add_generation_prompt: true, enable_thinking: false, ...templateOptions }
  const apply = (turns: Message[]): Inputs =>
    tokenizer.apply_chat_template(turns, options) as Inputs
  try {
    return apply(messages)
  } catch (error) {
    // Some templates, such as Gemma 2's, refuse a system message.
    const [first, ...rest] = conversation.turns
    if (first?.role !== 'user') throw error
    return apply([{ role: 'user', content: `${conversation.system}\n\n${textOf(first)}` }, ...rest])
  }
}

function textOf({ content }: Message): string {
  if (typeof content === 'string') return content
  throw new TypeError("This tokenizer takes only a string as a message's content.")
}
