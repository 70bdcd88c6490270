export type { Message, ObjectRequest, Provider } from '../provider.ts'
export { type AnthropicMode, type AnthropicOptions, anthropic } from './anthropic.ts'
