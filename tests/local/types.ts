// Compiled, never run: the published types take the real library's objects with no casts.
import {
  AutoModelForCausalLM,
  AutoTokenizer,
  LlamaForCausalLM,
  pipeline,
  Qwen2Tokenizer,
} from '@huggingface/transformers'
import { createStream } from 'fieldstream'
import { constrain, createStreamer, transformers } from 'fieldstream/transformers'
import { z } from 'zod'

const model = await AutoModelForCausalLM.from_pretrained('name')
const tokenizer = await AutoTokenizer.from_pretrained('name')
const generator = await pipeline('text-generation', 'name')
const schema = z.object({ title: z.string() })

const stream = transformers({ model, tokenizer }).streamObject({ schema, prompt: 'Go' })
;(await stream.done()) satisfies { title: string }
transformers(generator)
transformers({ model: LlamaForCausalLM.from_pretrained(''), tokenizer: new Qwen2Tokenizer({}, {}) })

generator.model = constrain(generator.model, { tokenizer, jsonSchema: { type: 'object' } })
const streamer = createStreamer(createStream(), tokenizer)
await generator('Go', { streamer })

// @ts-expect-error
stream.field('titel')
// @ts-expect-error
transformers({ model: 'name', tokenizer })
// @ts-expect-error
transformers({ model: tokenizer, tokenizer })
// @ts-expect-error
transformers({ model, tokenizer: model })
// @ts-expect-error
constrain(model, { tokenizer })
