import type { Content, GenerateContentParameters, GoogleGenAI } from '@google/genai'
import { toProvider } from '../ask.ts'
import { toConversation } from '../conversation.ts'
import { missingKey, missingSdk, readVariable } from '../environment.ts'
import { DEFAULT_MODELS } from '../models.ts'
import type { Message, Provider, ProviderOptions, RetryOptions } from '../provider.ts'
import { convertSchema } from '../schema/convert.ts'
import { toJsonSchema } from '../schema/json-schema.ts'
import { GEMINI } from './dialect.ts'
import { type Watch, watchReply } from './trailing-error.ts'

/** What `google()` accepts. */
export interface GoogleOptions extends ProviderOptions, RetryOptions {
  /** A `GoogleGenAI` client, such as one for Vertex, in place of the other connection options. */
  client?: { models: object } | undefined
}

const toContent = ({ role, content }: Message): Content => ({
  role: role === 'assistant' ? 'model' : 'user',
  parts: typeof content === 'string' ? [{ text: content }] : [...content],
})

/** The SDK's events, with an error inside the reply as one more event. */
async function* withErrors(events: AsyncIterable<object>, watch: Watch): AsyncGenerator<object> {
  let reported: object | undefined
  try {
    yield* events
  } catch (error) {
    // Its status is not the response's, which was 200.
    if ((error as Error).name === 'ApiError') reported = { error }
    else if (!watch.trailingError()) throw error
  }
  reported = watch.trailingError() ?? reported
  if (reported) yield reported
}

/**
 * Asks Gemini. It needs the `@google/genai` package, and reads `GOOGLE_API_KEY` or
 * `GEMINI_API_KEY`, and `GOOGLE_BASE_URL` or `GOOGLE_GEMINI_BASE_URL`. `providerOptions` go into
 * the SDK's `config`.
 */
export function google(options: GoogleOptions = {}): Provider {
  const { client, maxRetries = 2 } = options
  const apiKey = options.apiKey || readVariable('GOOGLE_API_KEY', 'GEMINI_API_KEY')
  const baseUrl = options.baseURL || readVariable('GOOGLE_BASE_URL', 'GOOGLE_GEMINI_BASE_URL')

  async function connect({ fetch }: Watch): Promise<GoogleGenAI> {
    if (client) return client as GoogleGenAI
    let sdk: typeof import('@google/genai')
    try {
      sdk = await import('@google/genai')
    } catch (cause) {
      throw missingSdk('@google/genai', cause)
    }
    // This SDK retries only when asked. These are the other SDKs' delays.
    const retryOptions = { attempts: maxRetries + 1, initialDelay: 0.5, maxDelay: 8 }
    return new sdk.GoogleGenAI({ apiKey, httpOptions: { baseUrl, retryOptions, fetch } })
  }

  return toProvider({
    secrets: [apiKey, (client as { apiKey?: unknown } | undefined)?.apiKey],
    baseURL: baseUrl,
    prepare(request) {
      if (!client && !apiKey) throw missingKey('GEMINI_API_KEY')
      const model = request.model ?? options.model ?? DEFAULT_MODELS.google
      const { schema } = convertSchema(toJsonSchema(request), GEMINI)
      const { system, turns } = toConversation(request)
      return {
        params: {
          systemInstruction: system,
          responseMimeType: 'application/json',
          responseJsonSchema: schema,
          maxOutputTokens: request.maxTokens,
          temperature: request.temperature,
        },
        async send(config, abortSignal, fetch) {
          const watch = watchReply(fetch)
          const { models } = await connect(watch)
          const body: GenerateContentParameters = {
            model,
            contents: turns.map(toContent),
            config: { ...config, abortSignal },
          }
          return withErrors(await models.generateContentStream(body), watch)
        },
      }
    },
  })
}
