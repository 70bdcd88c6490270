import { setTimeout as sleep } from 'node:timers/promises'
import { ones, random, Tensor } from '@huggingface/transformers'
import { parseStream, toResponse } from 'fieldstream'
import { transformers } from 'fieldstream/transformers'
import { afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { failureOf, KINDS, load, tokensOf, wanting } from './testing/load.js'

const schema = z.strictObject({
  name: z.string(),
  kind: z.enum(['soup', 'salad', 'crème brûlée']),
  note: z.string().max(8).optional(),
  chef: z.strictObject({ age: z.int().min(0).max(120), retired: z.boolean().nullable() }),
  steps: z
    .array(z.strictObject({ code: z.string().regex(/^[a-z]{2,4}$/), hot: z.boolean().optional() }))
    .min(1)
    .max(3),
})
const note = z.object({ text: z.string() })
const prompt = 'Dinner'

afterEach(() => vi.restoreAllMocks())

describe.each(KINDS)('with a %s vocabulary', (kind) => {
  let model, tokenizer, provider
  beforeAll(async () => {
    ;({ model, tokenizer, provider } = await load(kind))
  })

  const writing = (text, request) =>
    provider.streamObject({
      schema: note,
      prompt,
      providerOptions: wanting(tokenizer, text),
      ...request,
    })
  const long = `{"text": "${'and so on '.repeat(30)}"}`

  test('every reply fits the schema, over 40 seeds', async () => {
    const replies = []
    for (let seed = 0; seed < 40; seed++) {
      random.seed(seed)
      const stream = provider.streamObject({ schema, prompt, strict: true })
      replies.push(await stream.done())
      expect(schema.parse(JSON.parse(stream.text))).toEqual(replies.at(-1))
    }
    const seen = (read) => new Set(replies.map(read)).size
    expect(seen((reply) => JSON.stringify(reply))).toBe(40)
    expect(seen((reply) => reply.kind)).toBe(3)
    expect(seen((reply) => 'note' in reply)).toBe(2)
    expect(seen((reply) => reply.steps.length)).toBeGreaterThan(1)
  })

  test('without the grammar the same model writes no JSON', async () => {
    for (let seed = 0; seed < 10; seed++) {
      random.seed(seed)
      const inputs = tokenizer(prompt)
      const [ids] = (await model.generate({ ...inputs, max_new_tokens: 60 })).tolist()
      const text = tokenizer.decode(ids.slice(inputs.input_ids.size), { skip_special_tokens: true })
      expect(() => schema.parse(JSON.parse(text))).toThrow()
    }
  })

  test('each pass gets one new token, and the rest through the KV cache', async () => {
    const steps = []
    function record([ids], logits) {
      steps.push({ ids: [...ids], logits: logits.data.slice(0, 50) })
      return logits
    }
    const forward = vi.spyOn(model, 'forward')
    const lengths = []
    forward.mockImplementation((inputs) => {
      lengths.push(inputs.input_ids.size)
      return model._forward(model, inputs)
    })
    const stream = provider.streamObject({
      schema,
      prompt,
      providerOptions: { logits_processor: [record] },
    })
    await stream.done()
    const { inputTokens, outputTokens } = stream.usage
    expect(lengths).toEqual([inputTokens, ...Array(outputTokens - 1).fill(1)])

    async function uncached(ids) {
      const dims = [1, ids.length]
      const inputs = { input_ids: new Tensor('int64', ids, dims), attention_mask: ones(dims) }
      return (await model.forward(inputs)).logits.data.slice(0, 50)
    }
    for (const { ids, logits } of steps) {
      expect(logits).toEqual(await uncached(ids))
      // What it would have been with the cache lost.
      expect(logits).not.toEqual(await uncached(ids.slice(-1)))
    }
  })

  test('each token reaches listeners before the next is made', async () => {
    const text = '{"text": "one,two,three;unbelievably-compact"}'
    const stream = writing(text)
    const atEachPass = []
    vi.spyOn(model, 'forward').mockImplementation((inputs) => {
      atEachPass.push(stream.text)
      return model._forward(model, inputs)
    })
    const values = []
    stream.field('text').subscribe(() => values.push(stream.field('text').value))
    await stream.done()

    const ids = tokensOf(tokenizer, text)
    const prefixes = ids.map((_, index) => tokenizer.decode(ids.slice(0, index + 1)))
    expect(atEachPass).toEqual(['', ...prefixes])
    expect(values).toEqual(expect.arrayContaining(['one', 'one,two', 'one,two,three']))
    expect(stream.usage.outputTokens).toBe(ids.length + 1)
  })

  test('a character that is split between tokens appears whole', async () => {
    const text = 'a 🫕 𒀀 ꙮ b'
    const stream = writing(`{"text": "${text}"}`)
    const deltas = []
    for await (const delta of stream.field('text').deltas()) deltas.push(delta)
    expect(deltas.join('')).toBe(text)
    expect(tokensOf(tokenizer, '𒀀').length).toBeGreaterThan(1)
    expect(deltas).toContain('𒀀')
  })

  test('a special token cannot get into a string', async () => {
    const steps = []
    function record(_sequences, logits) {
      steps.push(logits.data)
      return logits
    }
    const options = wanting(tokenizer, '{"text": "a b"}')
    options.logits_processor.push(record)
    await writing('', { providerOptions: options }).done()
    const inString = steps.at(-3)
    expect(inString[tokensOf(tokenizer, 'x')[0]]).toBeGreaterThan(-Infinity)
    for (const id of [...tokenizer.all_special_ids, inString.length - 1]) {
      expect(inString[id]).toBe(-Infinity)
    }
  })

  test('timers run during generation, even if the model never waits', async () => {
    const outputs = await model.forward(tokenizer(prompt))
    let turns = 0
    const seen = []
    vi.spyOn(model, 'forward').mockImplementation(async () => {
      seen.push(turns)
      setImmediate(() => turns++)
      return outputs
    })
    await writing('{"text": "a b c"}').done()
    expect(seen.length).toBeGreaterThan(5)
    expect(seen).toEqual(seen.map((_, index) => index))
  })

  test.each(['abort()', 'signal'])('%s stops the model and keeps what arrived', async (how) => {
    const forward = vi.spyOn(model, 'forward')
    const generate = vi.spyOn(model, 'generate')
    const controller = new AbortController()
    const stream = writing(long, { signal: controller.signal })
    for await (const _ of stream.field('text').deltas()) break
    const passes = forward.mock.calls.length
    if (how === 'signal') controller.abort()
    else stream.abort()

    await generate.mock.results[0].value
    expect(forward.mock.calls.length).toBeLessThanOrEqual(passes + 1)
    expect(stream.error.code).toBe('aborted')
    expect(stream.value).toEqual({ text: 'and' })
  })

  test('a request that is aborted at once never runs the model', async () => {
    const generate = vi.spyOn(model, 'generate')
    writing(long).abort()
    writing(long, { signal: AbortSignal.abort() })
    await writing('{"text": ""}').done()
    expect(generate).toHaveBeenCalledTimes(1)
  })

  test('the token limit gives truncated, unless the JSON has just closed', async () => {
    const limited = (text, maxTokens, request) => {
      const { max_new_tokens: _, ...providerOptions } = wanting(tokenizer, text)
      return writing(text, { providerOptions, maxTokens, ...request })
    }
    const stream = limited(long, 9)
    expect((await failureOf(stream)).code).toBe('truncated')
    expect(stream.error.message).toMatch(/after 9 tokens. Raise maxTokens/)
    expect(stream.field('text').status).toBe('interrupted')
    expect(stream.value.text).toMatch(/^and so on/)
    expect(stream.usage.outputTokens).toBe(9)

    expect((await failureOf(limited('1234', 2, { schema: z.number() }))).code).toBe('truncated')
    const exact = '{"text": "a"}'
    expect(await limited(exact, tokensOf(tokenizer, exact).length).done()).toEqual({ text: 'a' })
  })

  test('requests at once take turns, and come out as they do alone', async () => {
    const requests = [
      { schema, prompt: 'One', temperature: 0 },
      { schema, prompt: 'Two', temperature: 0 },
      { schema: z.array(z.uuid()).length(1), prompt: 'Three', temperature: 0 },
    ]
    const order = []
    const streams = requests.map((request) => provider.streamObject(request))
    for (const [index, stream] of streams.entries()) stream.subscribe(() => order.push(index))
    const together = await Promise.all(streams.map((stream) => stream.done()))
    expect(order.indexOf(1)).toBeLessThan(order.lastIndexOf(0))
    expect(order.indexOf(0)).toBeLessThan(order.lastIndexOf(1))
    expect(together[0]).not.toEqual(together[1])
    for (const [index, request] of requests.entries()) {
      expect(await provider.streamObject(request).done()).toEqual(together[index])
    }
  })

  test('what the grammar lets through is still validated', async () => {
    const refined = z.object({ text: z.string().refine((it) => it !== 'no', 'Not that') })
    expect(await failureOf(writing('{"text": "no"}', { schema: refined }))).toMatchObject({
      code: 'validation',
      issues: [{ message: 'Not that', path: ['text'] }],
    })
  })

  test('the relay carries the reply and its usage', async () => {
    const server = writing('{"text": "Soup"}')
    const client = parseStream(toResponse(server), { schema: note })
    expect(await client.done()).toEqual({ text: 'Soup' })
    expect(client.usage).toEqual(server.usage)
  })
})

describe('the prompt', () => {
  async function promptOf(kind, options, request) {
    const { model, tokenizer } = await load(kind)
    onTestFinished(() => model.dispose())
    const generate = vi.spyOn(model, 'generate')
    const provider = transformers({ model, tokenizer, ...options })
    await provider
      .streamObject({ schema: z.null(), system: 'Be brief.', prompt, ...request })
      .done()
    return tokenizer.decode(generate.mock.calls[0][0].input_ids, {
      clean_up_tokenization_spaces: false,
    })
  }

  test('goes through the chat template, with the schema and without thinking', async () => {
    const text = await promptOf('byte-level')
    expect(text).toMatch(/^<\|im_start\|>system\nBe brief\..*\{"type":"null"\}<\|im_end\|>/s)
    expect(text).toMatch(
      /user\nDinner<\|im_end\|>\n<\|im_start\|>assistant\n<think>\s+<\/think>\s+$/,
    )
  })

  test('has the system text in the first message, if the template refuses it', async () => {
    const chat_template = `{% for m in messages %}{% if m.role == 'system' %}
      {{- raise_exception('No system role') }}{% endif %}[{{ m.role }}]{{ m.content }}{% endfor %}`
    const text = await promptOf('byte-fallback', { templateOptions: { chat_template } })
    expect(text).toMatch(/^\[user\]Be brief\..*\n\nDinner$/s)
  })

  test('is plain paragraphs, with a warning, if there is no template', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    expect(await promptOf('byte-fallback')).toMatch(/^<s> ?Be brief\.\n\n.*\n\nDinner\n\n$/s)
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('chat_template.jinja'))
  })
})

describe('failures', () => {
  let model, tokenizer, provider
  beforeAll(async () => {
    ;({ model, tokenizer, provider } = await load('byte-fallback'))
  })

  async function expectFailure(asked, request, message) {
    const stream = asked.streamObject({ schema: note, prompt, ...request })
    const error = await failureOf(stream)
    expect(error.code).toBe('provider')
    expect(error.message).toMatch(message)
    return stream
  }

  test('a model that does not load fails each request, and nothing else', async () => {
    const broken = transformers({ model: Promise.reject(new Error('No such file')), tokenizer })
    await sleep(10)
    await expectFailure(broken, {}, /did not load.*No such file/)
  })

  test('what is no model or tokenizer is named', async () => {
    await expectFailure(transformers({ model: 'gpt2', tokenizer }), {}, /model must be loaded/)
    await expectFailure(transformers({ model }), {}, /tokenizer must be loaded/)
    const wordPiece = { get_vocab: () => new Map([['##ing', 0]]), all_special_ids: [] }
    await expectFailure(transformers({ model, tokenizer: wordPiece }), {}, /neither byte-level/)
  })

  test('a model that throws keeps what arrived', async () => {
    let passes = 0
    vi.spyOn(model, 'forward').mockImplementation((inputs) => {
      if (++passes > 6) throw new Error('Out of memory')
      return model._forward(model, inputs)
    })
    const providerOptions = wanting(tokenizer, '{"text": "one two three four"}')
    const stream = await expectFailure(provider, { providerOptions }, /Out of memory/)
    expect(stream.value).toEqual({ text: 'one two' })
  })

  test('options that forbid every fitting token are named', async () => {
    function forbid(_sequences, logits) {
      logits.data.fill(-Infinity)
      return logits
    }
    const providerOptions = { logits_processor: [forbid], do_sample: false }
    await expectFailure(provider, { providerOptions }, /No token fits/)
  })

  test.each([0, -1, 1.5, Number.NaN])('maxTokens %d is refused', async (maxTokens) => {
    await expectFailure(provider, { maxTokens }, /maxTokens must be a whole number/)
  })

  test('a schema that XGrammar cannot take is refused with its path', async () => {
    const generate = vi.spyOn(model, 'generate')
    const schema = z.object({ users: z.array(z.object({ pin: z.string().regex(/^(?!0)\d+$/) })) })
    const { error } = await expectFailure(provider, { schema }, /XGrammar cannot .* lookahead/)
    expect(error.path).toEqual(['users', '*', 'pin'])
    expect(generate).not.toHaveBeenCalled()
  })

  test('a schema that aborts XGrammar harms no other request, however often', async () => {
    const text = `{"text": "${'on '.repeat(200)}"}`
    const running = provider.streamObject({
      schema: note,
      prompt,
      providerOptions: wanting(tokenizer, text),
    })
    const jsonSchema = { type: 'array', items: { type: 'null' }, minItems: 3, maxItems: 1 }
    for (let count = 0; count < 30; count++) {
      await expectFailure(provider, { jsonSchema }, /XGrammar cannot compile the schema.*minItems/)
    }
    expect(await running.done()).toEqual(JSON.parse(text))
    await provider.streamObject({ schema, prompt }).done()
  })
})
