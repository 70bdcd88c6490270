import { setTimeout as sleep } from 'node:timers/promises'
import { AutoTokenizer } from '@huggingface/transformers'
import { transformers } from 'fieldstream/transformers'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { failureOf, load } from './testing/load.js'

/** Every WASM handle that XGrammar has handed out, by class. */
const handles = { TokenizerInfo: [], GrammarCompiler: [], CompiledGrammar: [], GrammarMatcher: [] }
const alive = () =>
  Object.fromEntries(
    Object.entries(handles).map(([name, all]) => [
      name,
      all.filter((it) => !it.isDeleted()).length,
    ]),
  )
let instances = 0

/** Each of XGrammar's classes keeps its WASM object as `handle`, and these methods make them all. */
function watch(xgrammar) {
  instances++
  const makers = [
    [xgrammar.TokenizerInfo, 'createTokenizerInfo'],
    [xgrammar.GrammarCompiler, 'createGrammarCompiler'],
    [xgrammar.GrammarCompiler.prototype, 'compileJSONSchema'],
    [xgrammar.GrammarMatcher, 'createGrammarMatcher'],
    [xgrammar.CompiledGrammar.prototype, 'tokenizerInfo'],
  ]
  for (const [owner, name] of makers) {
    const make = owner[name]
    const keep = (made) => handles[made.constructor.name].push(made.handle) && made
    owner[name] = function (...args) {
      const made = make.apply(this, args)
      return made.then ? made.then(keep) : keep(made)
    }
  }
}

// The library evaluates XGrammar's source itself, so this is the one place to reach it.
vi.stubGlobal(
  'Function',
  new Proxy(Function, {
    construct(target, args) {
      const evaluate = new target(...args)
      if (!args.at(-1)?.includes('GrammarMatcher')) return evaluate
      return (exports, ...rest) => {
        evaluate(exports, ...rest)
        watch(exports)
      }
    },
  }),
)

test('grammars are cached, and every WASM object is freed', async () => {
  const { model } = await load('byte-fallback')

  async function useOneTokenizer() {
    const tokenizer = await AutoTokenizer.from_pretrained('byte-fallback')
    const ask = (value, request) =>
      transformers({ model, tokenizer }).streamObject({
        schema: z.literal(value),
        prompt: 'Go',
        ...request,
      })

    expect(await Promise.all([ask('a').done(), ask('a').done()])).toEqual(['a', 'a'])
    expect(instances).toBe(1)
    expect(handles.CompiledGrammar).toHaveLength(1)

    const aborted = ask('a')
    aborted.subscribe(() => aborted.abort())
    expect((await failureOf(aborted)).code).toBe('aborted')
    await failureOf(ask('a', { maxTokens: 1 }))
    await failureOf(ask('a', { providerOptions: { logits_processor: [() => null] } }))
    expect(handles.GrammarMatcher).toHaveLength(5)
    const idle = { TokenizerInfo: 1, GrammarCompiler: 1, GrammarMatcher: 0 }
    await vi.waitFor(() => expect(alive()).toEqual({ ...idle, CompiledGrammar: 1 }), 30_000)

    // So many at once that grammars are evicted while they are in use.
    const words = Array.from({ length: 40 }, (_, index) => `a long word, number ${index}`)
    expect(await Promise.all(words.map((word) => ask(word).done()))).toEqual(words)
    expect(alive()).toEqual({ ...idle, CompiledGrammar: 16 })
  }

  await useOneTokenizer()
  await vi.waitFor(async () => {
    await sleep(20, gc())
    expect(Object.values(alive())).toEqual([0, 0, 0, 0])
  }, 30_000)
})
