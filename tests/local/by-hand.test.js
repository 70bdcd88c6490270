import {
  InterruptableStoppingCriteria,
  LogitsProcessorList,
  random,
  TextGenerationPipeline,
} from '@huggingface/transformers'
import { createStream } from 'fieldstream'
import { constrain, createStreamer } from 'fieldstream/transformers'
import { beforeAll, describe, expect, test } from 'vitest'
import { z } from 'zod'
import { failureOf, KINDS, load, tokensOf, wanting } from './testing/load.js'

const schema = z.object({ city: z.string(), sizes: z.array(z.enum(['S', 'M', 'L'])).max(4) })

describe.each(KINDS)('with a %s vocabulary', (kind) => {
  let model, tokenizer
  beforeAll(async () => {
    ;({ model, tokenizer } = await load(kind))
  })

  const decode = (ids) =>
    tokenizer.decode(ids, { skip_special_tokens: true, clean_up_tokenization_spaces: false })

  async function generate(generator, prompts, options) {
    const inputs = tokenizer(prompts)
    const rows = await generator.generate({ ...inputs, max_new_tokens: 300, ...options })
    return rows.tolist().map((ids) => decode(ids.slice(inputs.input_ids.dims[1])))
  }

  test('the streamer feeds a stream with no grammar, and skips the prompt', async () => {
    const text = 'Sure!\n```json\n{"city": "東京 🗼 ,  .", "sizes": []}\n```'
    const stream = createStream({ schema })
    const streamer = createStreamer(stream, tokenizer)
    await generate(model, ['{"city": "Oslo"}'], { ...wanting(tokenizer, text), streamer })
    expect(stream.text).toBe(text)
    expect(await stream.done()).toEqual({ city: '東京 🗼 ,  .', sizes: [] })
  })

  test('the streamer reads every token as the tokenizer does', () => {
    const [letter] = tokensOf(tokenizer, 'x')
    const different = [...tokenizer.get_vocab().values()].filter((id) => {
      let text = ''
      const streamer = createStreamer({ write: (piece) => (text += piece) }, tokenizer)
      for (const it of [letter, letter, id, letter]) streamer.put([[BigInt(it)]])
      return text !== decode([letter, id, letter])
    })
    expect(different).toEqual([])
  })

  test('the streamer drops a character that was cut short', async () => {
    const stream = createStream({ schema })
    const streamer = createStreamer(stream, tokenizer)
    const ids = [0, ...tokensOf(tokenizer, '{"city": "a𒀀').slice(0, -1)]
    for (const id of ids) streamer.put([[BigInt(id)]])
    streamer.end()
    expect((await failureOf(stream)).code).toBe('truncated')
    expect(stream.value).toEqual({ city: 'a' })
  })

  test('the streamer refuses a batch and a second call', () => {
    const streamer = createStreamer(createStream(), tokenizer)
    expect(() => streamer.put([[1n], [2n]])).toThrow(/not a batch/)
    streamer.end()
    expect(() => streamer.put([[1n]])).toThrow(/has ended/)
  })

  test('the constraint serves many calls and batches, and leaves the model alone', async () => {
    random.seed(3)
    const constrained = constrain(model, { tokenizer, schema })
    const texts = [
      ...(await generate(constrained, ['a'])),
      ...(await generate(constrained, ['a', 'b', 'c', 'd'])),
    ]
    for (const text of texts) schema.parse(JSON.parse(text))
    expect(new Set(texts.slice(1).map((text) => text.length)).size).toBeGreaterThan(1)
    expect(await generate(model, ['a'], wanting(tokenizer, 'Hello'))).toEqual(['Hello'])
  })

  test('the constraint takes plain JSON Schema, and works in a pipeline', async () => {
    const constrained = constrain(model, { tokenizer, jsonSchema: { enum: ['yes'] } })
    const pipe = new TextGenerationPipeline({
      task: 'text-generation',
      model: constrained,
      tokenizer,
    })
    const [{ generated_text }] = await pipe('Well?', { max_new_tokens: 20 })
    expect(generated_text).toBe('Well?"yes"')
  })

  test("the constraint keeps the caller's processors and stopping criteria", async () => {
    const constrained = constrain(model, { tokenizer, schema })
    const text = '{"city": "Oslo", "sizes": ["L"]}'
    const options = wanting(tokenizer, text)
    const logits_processor = new LogitsProcessorList()
    logits_processor.extend(options.logits_processor)
    expect(await generate(constrained, ['a'], { ...options, logits_processor })).toEqual([text])

    const stopping_criteria = new InterruptableStoppingCriteria()
    stopping_criteria.interrupt()
    const stopped = { ...wanting(tokenizer, text), stopping_criteria }
    expect(await generate(constrained, ['a'], stopped)).toEqual(['{"'])
  })
})
