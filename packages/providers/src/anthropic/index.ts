export type { Message, ObjectRequest, Provider } from '../provider.ts'
export { type AnthropicOptions, anthropic } from './anthropic.ts'
