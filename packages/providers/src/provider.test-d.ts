import type { ServerResponse } from 'node:http'
import { Anthropic } from '@anthropic-ai/sdk'
import { GoogleGenAI } from '@google/genai'
import { parseStream, parseToolCalls, pipeToResponse, toResponse } from 'fieldstream'
import { type AnthropicMode, anthropic } from 'fieldstream/anthropic'
import { google } from 'fieldstream/google'
import { ollama } from 'fieldstream/ollama'
import { openai } from 'fieldstream/openai'
import {
  createProvider,
  type AnthropicMode as ModeByName,
  type Provider,
  type ProviderName,
} from 'fieldstream/providers'
import { Ollama } from 'ollama'
import { OpenAI } from 'openai'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

const schema = z.object({ title: z.string(), length: z.string().transform(Number) })
declare const name: ProviderName
declare const response: ServerResponse

const stream = createProvider(name).streamObject({ schema, prompt: 'Go' })
expectTypeOf(stream.done()).resolves.toEqualTypeOf<{ title: string; length: number }>()
toResponse(stream)
pipeToResponse(stream, response)

expectTypeOf(anthropic({ client: new Anthropic() })).toExtend<Provider>()
openai({ client: new OpenAI() })
google({ client: new GoogleGenAI({}) })
ollama({ client: new Ollama() })

// A user's declarations must be able to name what each entry returns.
expectTypeOf(anthropic()).toEqualTypeOf<Provider<AnthropicMode>>()
expectTypeOf(createProvider('claude')).toEqualTypeOf<Provider<ModeByName>>()

createProvider('claude').streamObject({ schema, prompt: 'Go', mode: 'prefill' })
// @ts-expect-error: only Anthropic has modes on a request
createProvider('google').streamObject({ schema, prompt: 'Go', mode: 'prefill' })
// @ts-expect-error: an example is what the model writes, the schema's input
openai().streamObject({ schema, prompt: 'Go', examples: [{ title: 'Soup', length: 1 }] })
// @ts-expect-error: not a provider
createProvider('gpt')

parseStream(new OpenAI().responses.create({ stream: true }), { schema })
  .field('title')
  .deltas()
parseStream(new Anthropic().messages.stream({ model: 'm', max_tokens: 1, messages: [] }))
parseStream(new Ollama().chat({ model: 'm', stream: true }))
// @ts-expect-error: not a source
parseStream(7)

for await (const call of parseToolCalls('', { tools: { save: schema, count: z.number() } })) {
  if (call.name === 'count') expectTypeOf(call.stream.done()).resolves.toEqualTypeOf<number>()
  else call.stream.field('title')
}
