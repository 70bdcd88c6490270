export type { Message, ObjectRequest, Provider } from '../provider.ts'
export { type OllamaOptions, ollama } from './ollama.ts'
