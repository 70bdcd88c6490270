import type { OpenAI } from 'openai'
import type { Call } from '../ask.ts'
import { toConversation, toMessages } from '../conversation.ts'
import { missingSdk } from '../environment.ts'
import type { ObjectRequest } from '../provider.ts'
import { convertSchema } from '../schema/convert.ts'
import { toJsonSchema } from '../schema/json-schema.ts'
import { Restorer } from '../schema/restorer.ts'
import { wrapperOf } from '../schema/wrapper.ts'
import { COMPATIBLE, JSON_OBJECT, STRICT } from './dialect.ts'

/** A server that speaks OpenAI's API, and how to ask it. */
export interface Server {
  readonly api: 'responses' | 'chat'
  readonly mode: 'json_schema' | 'json_object'
  readonly model: string
  /** It is not OpenAI's own. */
  readonly compatible: boolean
  /** The caller's client. Without one, a client is made from `clientOptions`. */
  readonly client: object | undefined
  readonly clientOptions: object
}

async function connect(
  { client, clientOptions }: Server,
  fetch: typeof globalThis.fetch,
): Promise<OpenAI> {
  if (client) return client as OpenAI
  let sdk: typeof import('openai')
  try {
    sdk = await import('openai')
  } catch (cause) {
    throw missingSdk('openai', cause)
  }
  return new sdk.OpenAI({ ...clientOptions, fetch })
}

/** Prepares `request` for the Responses API or for Chat Completions. */
export function prepareCall(request: ObjectRequest, server: Server): Call {
  const { api, mode, compatible } = server
  const { model = server.model, maxTokens, temperature } = request
  const root = toJsonSchema(request)
  const strict = mode === 'json_schema'
  const mayBeLocal = compatible && api === 'chat'
  const dialect = mayBeLocal ? COMPATIBLE : STRICT
  const sent = convertSchema(root, strict ? dialect : JSON_OBJECT)
  const rewriter = new Restorer(root, sent)
  const format = strict ? { name: 'answer', schema: sent.schema, strict } : undefined

  // llama.cpp and vLLM hold a model to the schema without ever showing it.
  const unseen = !strict || mayBeLocal
  const messages = toMessages(
    toConversation(request, { schema: unseen ? sent.schema : undefined, wrap: wrapperOf(sent) }),
  )

  if (api === 'responses') {
    return {
      rewriter,
      params: {
        model,
        input: messages,
        text: { format: { type: mode, ...format } },
        max_output_tokens: maxTokens,
        temperature,
      },
      send: async (params, signal, fetch) =>
        (await connect(server, fetch)).responses.create({ ...params, stream: true }, { signal }),
    }
  }

  // OpenAI's reasoning models reject the old name, and some other servers know only that.
  const knowsNewName = !compatible || /^(gpt-[5-9]|o\d)/.test(model)
  return {
    rewriter,
    params: {
      model,
      messages,
      response_format: { type: mode, json_schema: format },
      stream_options: { include_usage: true },
      [knowsNewName ? 'max_completion_tokens' : 'max_tokens']: maxTokens,
      temperature,
    },
    async send(params, signal, fetch) {
      const body = { ...params, stream: true } as OpenAI.ChatCompletionCreateParamsStreaming
      return (await connect(server, fetch)).chat.completions.create(body, { signal })
    },
  }
}
