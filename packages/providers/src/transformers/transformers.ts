import { StreamError } from 'fieldstream'
import { toProvider } from '../ask.ts'
import { toConversation } from '../conversation.ts'
import type { Provider } from '../provider.ts'
import { convertSchema } from '../schema/convert.ts'
import { toJsonSchema } from '../schema/json-schema.ts'
import { generateJson } from './constrain.ts'
import { fitSchema } from './grammar/fit-schema.ts'
import { checkModel, type Model, type Tokenizer } from './model.ts'
import { toInputs } from './prompt.ts'
import { createStreamer } from './streamer.ts'
import { vocabularyOf } from './vocabulary.ts'

/** What `transformers()` accepts. Requests wait for a model or tokenizer that is still loading. */
export interface TransformersOptions {
  model: Model | PromiseLike<Model>
  tokenizer: Tokenizer | PromiseLike<Tokenizer>
  /** More options for `apply_chat_template`, such as a `chat_template` of your own. */
  templateOptions?: Readonly<Record<string, unknown>> | undefined
}

/** transformers.js would stop after 20, prompt included. */
const MAX_TOKENS = 2048

/**
 * Asks a model that runs in this process, held to the schema by a grammar. It needs the packages
 * `@huggingface/transformers` and `@mlc-ai/web-xgrammar`.
 *
 * @example
 * const provider = transformers({
 *   model: AutoModelForCausalLM.from_pretrained(name),
 *   tokenizer: AutoTokenizer.from_pretrained(name),
 * })
 */
export function transformers(options: TransformersOptions): Provider {
  const loading = Promise.all([options.model, options.tokenizer]).catch((cause) => {
    const message = `The model or tokenizer did not load. Check its name and files. ${cause}`
    throw new StreamError('provider', message, { cause })
  })
  // Each request reports a failure to load, and there may be none.
  loading.catch(() => {})

  return toProvider({
    secrets: [],
    prepare(request) {
      const { maxTokens = MAX_TOKENS, temperature } = request
      if (!Number.isInteger(maxTokens) || maxTokens < 1) {
        throw new StreamError('provider', `maxTokens must be a whole number above 0: ${maxTokens}.`)
      }
      const schema = toJsonSchema(request)
      const fitted = fitSchema(schema)
      // A grammar holds a model to the schema without ever showing it.
      const conversation = toConversation(request, convertSchema(schema, { name: 'XGrammar' }))
      return {
        params: {
          max_new_tokens: maxTokens,
          ...(temperature !== undefined && { temperature, do_sample: temperature > 0 }),
        },
        send: async (params, signal) =>
          relayEvents(async (write) => {
            const [model, tokenizer] = await loading
            signal.throwIfAborted()
            checkModel(model)
            const vocabulary = vocabularyOf(tokenizer)
            const inputs = toInputs(tokenizer, conversation, options.templateOptions)
            const streamer = createStreamer({ write, end() {} }, tokenizer)
            const all = { ...params, ...inputs, streamer, return_dict_in_generate: false }
            const { data } = (await generateJson(model, vocabulary, fitted, all, signal)) as {
              data: BigInt64Array
            }

            const inputTokens = inputs.input_ids.size
            const outputTokens = data.length - inputTokens
            const usage = { inputTokens, outputTokens }
            if (vocabulary.special.has(Number(data.at(-1)))) return { usage }
            const message = `The model was cut off after ${outputTokens} tokens. Raise maxTokens.`
            return { usage, error: { code: 'truncated', message } }
          }),
      }
    },
  })
}

/** The relay's events for the text that `run` writes, and for the ending that it returns. */
async function* relayEvents(
  run: (write: (text: string) => void) => Promise<object>,
): AsyncGenerator<object> {
  yield { type: 'fieldstream', version: 1 }
  const { readable, writable } = new TransformStream<string, string>()
  const writer = writable.getWriter()
  const ending = run((text) => void writer.write(text)).finally(() => void writer.close())
  // After an early stop nobody is left to hear of a failure.
  ending.catch(() => {})

  const reader = readable.getReader()
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    yield { type: 'text', text: next.value }
  }
  try {
    yield { type: 'end', ...(await ending) }
  } catch (cause) {
    if (cause instanceof StreamError) throw cause
    throw new StreamError('provider', `The local model failed: ${cause}`, { cause })
  }
}
