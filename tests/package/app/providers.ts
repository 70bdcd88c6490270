// Only compiled: the providers' types must hold with none of their SDKs installed.
import { anthropic } from 'fieldstream/anthropic'
import { google } from 'fieldstream/google'
import { ollama } from 'fieldstream/ollama'
import { openai } from 'fieldstream/openai'
import { createProvider, type Provider } from 'fieldstream/providers'
import { schema } from './server.js'

export * from 'fieldstream/transformers'

export const factories = { anthropic, google, ollama, openai, createProvider }

export function askForTitle(provider: Provider): Promise<string> {
  return provider.streamObject({ schema, prompt: 'A recipe' }).field('title').done()
}
