import { type Conversation, toMessages } from '../conversation.ts'
import type { Message } from '../provider.ts'
import type { Tokenizer } from './model.ts'

/** A prompt as `generate()` takes it: tensors, of one row each. */
export interface Inputs {
  readonly input_ids: { readonly size: number }
}

const NO_TEMPLATE =
  "fieldstream: the tokenizer has no chat template, so the messages go as plain paragraphs, which a chat model follows badly. transformers.js does not read a model's chat_template.jinja: pass that file's text as templateOptions.chat_template."

const warnedOf = new WeakSet<Tokenizer>()

/** Puts `conversation` through the tokenizer's chat template, with `templateOptions`. */
export function toInputs(
  tokenizer: Tokenizer,
  conversation: Conversation,
  templateOptions: Readonly<Record<string, unknown>> = {},
): Inputs {
  const messages = toMessages(conversation)
  if (!tokenizer.chat_template && !templateOptions.chat_template) {
    if (!warnedOf.has(tokenizer)) console.warn(NO_TEMPLATE)
    warnedOf.add(tokenizer)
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
