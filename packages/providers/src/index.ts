export type { AnthropicMode } from './anthropic/anthropic.ts'
export { createProvider, type ProviderName } from './create-provider.ts'
export type { Message, ObjectRequest, Provider, ProviderOptions } from './provider.ts'
