import type { Anthropic } from '@anthropic-ai/sdk'
import { type Call, toProvider } from '../ask.ts'
import { toConversation } from '../conversation.ts'
import { missingKey, missingSdk, readVariable } from '../environment.ts'
import { DEFAULT_MODELS } from '../models.ts'
import type { ObjectRequest, Provider, ProviderOptions, RetryOptions } from '../provider.ts'
import { convertSchema } from '../schema/convert.ts'
import { toJsonSchema } from '../schema/json-schema.ts'
import { ReplyEditor } from '../schema/reply-editor.ts'
import { wrapperOf } from '../schema/wrapper.ts'
import { temperatureWarning } from '../temperature-warning.ts'
import { STRUCTURED } from './dialect.ts'
import { withPrefix } from './prefill.ts'

/** What a provider or a request may say of how Claude is held to the schema. */
export interface AnthropicMode {
  /**
   * `'structured'` uses structured outputs. `'prompt'` only describes the schema, so it takes
   * records and recursion. `'prefill'` also starts the reply, which models from 4.6 on reject. A
   * mode fixed on the provider outranks the request's, which outranks `'auto'`, the choice by model.
   */
  mode?: 'auto' | 'structured' | 'prompt' | 'prefill' | undefined
}

/** What `anthropic()` accepts. */
export interface AnthropicOptions extends ProviderOptions, RetryOptions, AnthropicMode {
  /** An `Anthropic` client, in place of `apiKey`, `baseURL` and `maxRetries`. */
  client?: { messages: object; apiKey?: unknown; authToken?: unknown } | undefined
}

/** Models from before structured outputs, which other clouds may still serve. */
const PREFILL_ONLY = /claude-(instant|v?[23]\b|(sonnet|opus)-4(-0|-\d{8}|@|$))/

/** The API has no default. */
const MAX_TOKENS = 8192

function structured(request: ObjectRequest): Omit<Call, 'send'> {
  const root = toJsonSchema(request)
  const sent = convertSchema(root, STRUCTURED)
  const { system, turns } = toConversation(request, { wrap: wrapperOf(sent) })
  const format = { type: 'json_schema', schema: sent.schema }
  return {
    params: { system, messages: turns, output_config: { format } },
    rewriter: new ReplyEditor(root, { ...sent, changesEnumCase: true }),
  }
}

function prompted(request: ObjectRequest): Omit<Call, 'send'> {
  const root = toJsonSchema(request)
  // A list or an object can be found among prose, where a bare number or word cannot.
  const sent = convertSchema(root, { name: 'The prompt', objectRoot: root.type !== 'array' })
  const { system, turns } = toConversation(request, { schema: sent.schema, wrap: wrapperOf(sent) })
  return { params: { system, messages: turns }, rewriter: new ReplyEditor(root, sent) }
}

function prefilled(request: ObjectRequest): Omit<Call, 'send'> {
  const root = toJsonSchema(request)
  const prefix = root.type === 'array' ? '[' : '{'
  const sent = convertSchema(root, { name: 'Prefill', objectRoot: prefix === '{' })
  const { system, turns } = toConversation(request, { schema: sent.schema, wrap: wrapperOf(sent) })
  return {
    params: { system, messages: [...turns, { role: 'assistant', content: prefix }] },
    rewriter: withPrefix(prefix, new ReplyEditor(root, sent)),
  }
}

const MODES = { structured, prompt: prompted, prefill: prefilled }

/**
 * Asks Claude. It needs the `@anthropic-ai/sdk` package, and reads `ANTHROPIC_API_KEY` (or
 * `ANTHROPIC_AUTH_TOKEN`) and `ANTHROPIC_BASE_URL`. The API has no `temperature`, so it is left
 * out, with one warning.
 */
export function anthropic(options: AnthropicOptions = {}): Provider<AnthropicMode> {
  const { client, maxRetries } = options
  const apiKey = options.apiKey || readVariable('ANTHROPIC_API_KEY')
  const authToken = apiKey ? undefined : readVariable('ANTHROPIC_AUTH_TOKEN')
  const baseURL = options.baseURL || readVariable('ANTHROPIC_BASE_URL')
  const onDroppedTemperature = temperatureWarning("Anthropic's API")

  async function connect(fetch: typeof globalThis.fetch): Promise<Anthropic> {
    if (client) return client as Anthropic
    let sdk: typeof import('@anthropic-ai/sdk')
    try {
      sdk = await import('@anthropic-ai/sdk')
    } catch (cause) {
      throw missingSdk('@anthropic-ai/sdk', cause)
    }
    const credentials = { apiKey: apiKey ?? null, authToken: authToken ?? null }
    return new sdk.Anthropic({ ...credentials, baseURL, maxRetries, fetch })
  }

  return toProvider<AnthropicMode>({
    secrets: [apiKey, authToken, client?.apiKey, client?.authToken],
    baseURL,
    prepare(request) {
      if (!client && !apiKey && !authToken) throw missingKey('ANTHROPIC_API_KEY')
      const isDropped =
        request.temperature !== undefined && request.providerOptions?.temperature === undefined
      if (isDropped) onDroppedTemperature()
      const [mode] = [options.mode, request.mode].filter((it) => it !== undefined && it !== 'auto')
      const model =
        request.model ??
        options.model ??
        DEFAULT_MODELS[mode === 'prefill' ? 'anthropicPrefill' : 'anthropic']
      const byModel = PREFILL_ONLY.test(model) ? prefilled : structured
      const call = ((mode && MODES[mode]) || byModel)(request)
      return {
        ...call,
        params: { model, max_tokens: request.maxTokens ?? MAX_TOKENS, ...call.params },
        async send(params, signal, fetch) {
          const body = { ...params, stream: true } as Anthropic.MessageCreateParamsStreaming
          return (await connect(fetch)).messages.create(body, { signal })
        },
      }
    },
  })
}
