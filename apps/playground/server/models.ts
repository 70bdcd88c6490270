import { createAnthropic } from '@ai-sdk/anthropic'
import { createGoogleGenerativeAI } from '@ai-sdk/google'
import { createOpenAI } from '@ai-sdk/openai'
import { createOpenAICompatible } from '@ai-sdk/openai-compatible'
import type { LanguageModel } from 'ai'
import type { Provider } from './keys.ts'

const variable = (name: string): string | undefined => process.env[name]?.trim() || undefined

/** The vendors' own SDKs add the API's version to a base URL, and the AI SDK does not. */
const under = (base: string | undefined, version: string): string | undefined =>
  base?.replace(RegExp(`/*(/${version}/*)?$`), `/${version}`)

function compatible(baseURL: string, apiKey: string | undefined, model: string): LanguageModel {
  return createOpenAICompatible({ name: 'compatible', baseURL, apiKey })(model)
}

/** `OLLAMA_HOST` may lack its scheme, and then its port too. */
function ollamaUrl(host = ''): string {
  if (host.includes('://')) return host
  return `http://${host}${/:\d+/.test(host) ? '' : ':11434'}`
}

/** Each provider as the AI SDK's model, set up by the variables that Fieldstream's own reads. */
export const MODELS: Record<Provider, (model?: string) => LanguageModel> = {
  openai(model = 'gpt-6.2-sol') {
    const [baseURL, apiKey] = [variable('OPENAI_BASE_URL'), variable('OPENAI_API_KEY')]
    return baseURL ? compatible(baseURL, apiKey, model) : createOpenAI({ apiKey })(model)
  },
  anthropic: (model = 'claude-sonnet-5-5') =>
    createAnthropic({ baseURL: under(variable('ANTHROPIC_BASE_URL'), 'v1') })(model),
  google: (model = 'gemini-3.8-flash') =>
    createGoogleGenerativeAI({
      apiKey: variable('GOOGLE_API_KEY') ?? variable('GEMINI_API_KEY'),
      baseURL: under(variable('GOOGLE_BASE_URL') ?? variable('GOOGLE_GEMINI_BASE_URL'), 'v1beta'),
    })(model),
  ollama: (model = 'llama3.2') =>
    compatible(`${under(ollamaUrl(variable('OLLAMA_HOST')), 'v1')}`, undefined, model),
  huggingface: (model = 'openai/gpt-oss-120b') =>
    compatible('https://router.huggingface.co/v1', variable('HF_TOKEN'), model),
}
