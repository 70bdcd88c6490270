import { AutoModelForCausalLM, AutoTokenizer } from '@huggingface/transformers'
import { transformers } from 'fieldstream/transformers'

/** The generated models, by the kind of their vocabulary. */
export const KINDS = ['byte-level', 'byte-fallback']

export async function load(kind) {
  const model = await AutoModelForCausalLM.from_pretrained(kind, { dtype: 'fp32' })
  const tokenizer = await AutoTokenizer.from_pretrained(kind)
  return { model, tokenizer, provider: transformers({ model, tokenizer }) }
}

/** The tokens of `text`, without the space that SentencePiece puts in front. */
export function tokensOf(tokenizer, text) {
  const encode = (it) => tokenizer.encode(it, { add_special_tokens: false })
  return encode(`\n${text}`).slice(encode('\n').length)
}

/** Options for `generate()` that make the model write `text` and stop, wherever a mask lets it. */
export function wanting(tokenizer, text) {
  const ids = [...tokensOf(tokenizer, text), tokenizer.eos_token_id]
  let step = 0
  function steer(_sequences, logits) {
    logits.data[ids[step++]] = 1000
    return logits
  }
  return { logits_processor: [steer], do_sample: false, max_new_tokens: ids.length }
}

/** The error that `stream` ends with. */
export const failureOf = (stream) => stream.done().then(undefined, (error) => error)
