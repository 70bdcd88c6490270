/** The model that each provider asks when it is given none. */
export const DEFAULT_MODELS = {
  openai: 'gpt-6.2-sol',
  anthropic: 'claude-sonnet-5-5',
  /** Later models reject a prefill. */
  anthropicPrefill: 'claude-haiku-4-5',
  google: 'gemini-3.8-flash',
  ollama: 'llama3.2',
  huggingface: 'openai/gpt-oss-120b',
} as const
