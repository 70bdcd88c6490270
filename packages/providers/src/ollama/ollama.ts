import type { ChatRequest, Ollama } from 'ollama'
import { toProvider } from '../ask.ts'
import { toConversation, toMessages } from '../conversation.ts'
import { missingSdk, readVariable } from '../environment.ts'
import { DEFAULT_MODELS } from '../models.ts'
import type { Provider, ProviderOptions } from '../provider.ts'
import { convertSchema } from '../schema/convert.ts'
import { toJsonSchema } from '../schema/json-schema.ts'
import { OLLAMA } from './dialect.ts'

/** What `ollama()` accepts. */
export interface OllamaOptions extends ProviderOptions {
  /** An `Ollama` client, in place of `apiKey` and `baseURL`. */
  client?: { chat: object } | undefined
}

/** The SDK's events, with an error inside the reply as one more event. */
async function* withErrors(events: AsyncIterable<object>): AsyncGenerator<object> {
  try {
    yield* events
  } catch (error) {
    // The SDK throws a plain Error for both an error line and a reply that just stops.
    const { name, message } = error as Error
    if (name !== 'Error') throw error
    if (!message.startsWith('Did not receive done')) yield { error: message }
  }
}

/** Asks an Ollama server. It needs the `ollama` package, and reads `OLLAMA_HOST`. */
export function ollama(options: OllamaOptions = {}): Provider {
  const { client, apiKey } = options
  const host = options.baseURL || readVariable('OLLAMA_HOST')

  async function connect(signal: AbortSignal, fetch: typeof globalThis.fetch): Promise<Ollama> {
    if (client) return client as Ollama
    let sdk: typeof import('ollama')
    try {
      sdk = await import('ollama')
    } catch (cause) {
      throw missingSdk('ollama', cause)
    }
    return new sdk.Ollama({
      host,
      headers: apiKey ? { Authorization: `Bearer ${apiKey}` } : {},
      // The SDK cannot abort until the headers come, and loading a model can take minutes.
      fetch: (url, init) => fetch(url, { ...init, signal }),
    })
  }

  return toProvider({
    secrets: [apiKey, readVariable('OLLAMA_API_KEY')],
    advise({ code, status }) {
      if (status === 404) return 'Fetch the model with `ollama pull`.'
      if (code === 'network') return 'Check that Ollama is running, at OLLAMA_HOST or baseURL.'
    },
    prepare(request) {
      const { schema } = convertSchema(toJsonSchema(request), OLLAMA)
      return {
        params: {
          model: request.model ?? options.model ?? DEFAULT_MODELS.ollama,
          // Ollama holds a model to `format` without ever showing it.
          messages: toMessages(toConversation(request, { schema })),
          format: schema,
          options: { num_predict: request.maxTokens, temperature: request.temperature },
        },
        async send(params, signal, fetch) {
          const body = { ...params, stream: true } as ChatRequest & { stream: true }
          const events = await (await connect(signal, fetch)).chat(body)
          if (signal.aborted) events.abort()
          signal.addEventListener('abort', () => events.abort())
          return withErrors(events)
        },
      }
    },
  })
}
