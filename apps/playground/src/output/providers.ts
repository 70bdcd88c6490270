/** The providers on offer, and the variables of which one must be set. */
export const PROVIDERS = [
  { name: 'openai', label: 'OpenAI', variables: ['OPENAI_API_KEY', 'OPENAI_BASE_URL'] },
  { name: 'anthropic', label: 'Anthropic', variables: ['ANTHROPIC_API_KEY'] },
  { name: 'google', label: 'Gemini', variables: ['GEMINI_API_KEY', 'GOOGLE_API_KEY'] },
  { name: 'ollama', label: 'Ollama', variables: ['OLLAMA_HOST'] },
  { name: 'huggingface', label: 'Hugging Face', variables: ['HF_TOKEN'] },
] as const
