// These describe transformers.js by shape, so that nothing here needs the package itself.

/** What is used of a transformers.js model, such as `AutoModelForCausalLM.from_pretrained` gives. */
export interface Model {
  generate(options: Record<string, unknown>): Promise<unknown>
  forward(inputs: unknown): Promise<unknown>
}

/** What is used of a transformers.js tokenizer, such as `AutoTokenizer.from_pretrained` gives. */
export interface Tokenizer {
  (text: string): object
  readonly all_special_ids: readonly number[]
  readonly eos_token_id?: number | undefined
  readonly chat_template?: unknown
  get_vocab(): Map<string, number>
  decode(ids: number[]): string
  apply_chat_template(messages: { role: string; content: unknown }[], options?: object): unknown
}

/** Throws if a caller without types has passed something else, such as a name or a pipeline. */
export function checkModel(model: Model): void {
  if (typeof model?.generate === 'function' && typeof model.forward === 'function') return
  throw new TypeError('model must be loaded: await AutoModelForCausalLM.from_pretrained(name).')
}

/** As `checkModel`, for a tokenizer. */
export function checkTokenizer(tokenizer: Tokenizer): void {
  if (typeof tokenizer?.get_vocab === 'function') return
  throw new TypeError('tokenizer must be loaded: await AutoTokenizer.from_pretrained(name).')
}
