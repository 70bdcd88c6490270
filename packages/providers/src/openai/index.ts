export type { Message, ObjectRequest, Provider } from '../provider.ts'
export { type OpenAIOptions, openai } from './openai.ts'
