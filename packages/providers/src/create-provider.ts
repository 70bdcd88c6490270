import { type AnthropicMode, type AnthropicOptions, anthropic } from './anthropic/anthropic.ts'
import { byName } from './by-name.ts'
import { type GoogleOptions, google } from './google/google.ts'
import { type OllamaOptions, ollama } from './ollama/ollama.ts'
import { huggingface } from './openai/huggingface.ts'
import { type OpenAIOptions, openai } from './openai/openai.ts'
import type { Provider } from './provider.ts'

/** An alias, which a user's declarations can spell out where they could not name an interface. */
type OptionsByName = {
  openai: OpenAIOptions
  anthropic: AnthropicOptions
  claude: AnthropicOptions
  google: GoogleOptions
  ollama: OllamaOptions
  huggingface: OpenAIOptions
}

/** A name that `createProvider` takes. `claude` is another name for `anthropic`. */
export type ProviderName = keyof OptionsByName

const FACTORIES: { [Name in ProviderName]: (options?: OptionsByName[Name]) => Provider } = {
  openai,
  anthropic,
  claude: anthropic,
  google,
  ollama,
  huggingface,
}

/**
 * The provider called `name`. Only its own SDK is loaded, at its first request. An unknown name
 * throws a `TypeError`.
 */
export function createProvider<Name extends ProviderName>(
  name: Name,
  options?: OptionsByName[Name],
): Provider<[Name] extends ['anthropic' | 'claude'] ? AnthropicMode : unknown> {
  return byName(FACTORIES, name)(options)
}
