import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Schema, StreamOf, StreamOptions } from 'fieldstream'

/** One turn of a conversation. */
export interface Message {
  readonly role: 'system' | 'user' | 'assistant'
  /** Text, or a list of the vendor's own content parts, such as images, which is sent as it is. */
  readonly content: string | readonly object[]
}

/** What `streamObject` accepts. Give a `prompt`, `messages`, or both. */
export interface ObjectRequest<S extends Schema = Schema, Placeholders extends boolean = boolean>
  extends StreamOptions<S, Placeholders> {
  /** What to ask for. It also types the fields and validates the result. */
  schema: S
  /** What the model is told of `schema`, for a library that does not offer Standard JSON Schema. */
  jsonSchema?: object | undefined
  /** The user's message. It follows `messages`. */
  prompt?: string | undefined
  messages?: readonly Message[] | undefined
  system?: string | undefined
  /** Good answers, which are shown to the model. */
  examples?: readonly NoInfer<StandardSchemaV1.InferInput<S>>[] | undefined
  /** Outranks the provider's model. */
  model?: string | undefined
  /** The most tokens that the reply may take. Reaching it gives `truncated`. */
  maxTokens?: number | undefined
  temperature?: number | undefined
  /** The vendor's own parameters, merged into the request at any depth. They have the last word. */
  providerOptions?: Readonly<Record<string, unknown>> | undefined
}

/** Asks a model for objects. `Extra` is what one vendor's requests may add. */
export interface Provider<Extra = unknown> {
  /** Returns at once. A failed request becomes the stream's `error`. */
  streamObject<S extends Schema, Placeholders extends boolean = false>(
    request: ObjectRequest<S, Placeholders> & Extra,
  ): StreamOf<S, Placeholders>
}

/** What every hosted provider accepts. */
export interface ProviderOptions {
  /** Default: the vendor's usual environment variable. */
  apiKey?: string | undefined
  /** Default: the vendor's usual environment variable, or else its own address. */
  baseURL?: string | undefined
  /** The model for requests that name none. */
  model?: string | undefined
}

/** What a provider accepts if its SDK can retry. */
export interface RetryOptions {
  /** How often to repeat a request that failed before its first token. Default 2. */
  maxRetries?: number | undefined
}
