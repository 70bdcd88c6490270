import { StreamError } from 'fieldstream'
import type { JsonSchema } from '../../schema/json-schema.ts'
import type { Vocabulary } from '../vocabulary.ts'
import {
  type Compiler,
  type Grammar,
  type Handle,
  loadXGrammar,
  type Matcher,
  type XGrammar,
} from './xgrammar.ts'

/** What is kept in WASM memory for one vocabulary. */
interface Cache {
  readonly info: Handle
  readonly compiler: Compiler
  /** By schema, least recently used first. XGrammar's own cache would grow for ever. */
  readonly grammars: Map<string, Grammar>
}

interface Engine {
  readonly xgrammar: XGrammar
  readonly caches: WeakMap<Vocabulary, Cache>
  /** Frees a cache once its tokenizer has been collected. */
  readonly registry: FinalizationRegistry<Cache>
}

const GRAMMARS_KEPT = 16

let engine: Engine | undefined
let queue: Promise<unknown> = Promise.resolve()

/** A matcher at the start of `schema`'s grammar. The caller disposes it. */
export function createMatcher(vocabulary: Vocabulary, schema: JsonSchema): Promise<Matcher> {
  // One at a time: first calls that overlap make WASM instances that do not know each other's
  // objects, and a grammar must not be evicted before its matcher holds it.
  const matcher = queue.then(async () => {
    engine ??= await startEngine()
    const { GrammarMatcher } = engine.xgrammar
    return GrammarMatcher.createGrammarMatcher(await compile(engine, vocabulary, schema))
  })
  queue = matcher.then(
    () => {},
    () => {},
  )
  return matcher
}

async function startEngine(): Promise<Engine> {
  const registry = new FinalizationRegistry<Cache>(({ grammars, compiler, info }) => {
    for (const handle of [...grammars.values(), compiler, info]) handle.dispose()
  })
  return { xgrammar: await loadXGrammar(), caches: new WeakMap(), registry }
}

async function cacheFor(
  { xgrammar, caches, registry }: Engine,
  vocabulary: Vocabulary,
): Promise<Cache> {
  const known = caches.get(vocabulary)
  if (known) return known
  const { tokens, type, special } = vocabulary
  if (special.size === 0) {
    throw new StreamError('provider', 'The tokenizer has no token to stop at. Set its eos_token.')
  }
  const { TokenizerInfo, GrammarCompiler } = xgrammar
  const stops = [...special]
  const info = await TokenizerInfo.createTokenizerInfo(tokens, type, false, tokens.length, stops)
  const compiler = await GrammarCompiler.createGrammarCompiler(info, false)
  const cache: Cache = { info, compiler, grammars: new Map() }
  caches.set(vocabulary, cache)
  registry.register(vocabulary, cache)
  return cache
}

async function compile(
  current: Engine,
  vocabulary: Vocabulary,
  schema: JsonSchema,
): Promise<Grammar> {
  const { info, compiler, grammars } = await cacheFor(current, vocabulary)
  const key = JSON.stringify(schema)
  let grammar = grammars.get(key)
  try {
    // On one line: whitespace costs tokens, and a model that may write any can get lost in it.
    grammar ??= await compiler.compileJSONSchema(key, false, -1)
  } catch (cause) {
    // Each abort leaks some of the instance's stack, and a dozen leave it unable to compile.
    engine = undefined
    const why = current.xgrammar.complaint ?? 'The console has its reason.'
    throw new StreamError('provider', `XGrammar cannot compile the schema. ${why}`, { cause })
  }
  // Every matcher asks for this, and never disposes the new handle that it would be given.
  grammar.tokenizerInfo = () => info

  grammars.delete(key)
  grammars.set(key, grammar)
  for (const [oldKey, old] of [...grammars].slice(0, -GRAMMARS_KEPT)) {
    grammars.delete(oldKey)
    old.dispose()
  }
  return grammar
}
