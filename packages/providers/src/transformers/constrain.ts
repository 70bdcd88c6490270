import { type Schema, StreamError } from 'fieldstream'
import type { ObjectRequest } from '../provider.ts'
import { type JsonSchema, toJsonSchema } from '../schema/json-schema.ts'
import { createMatcher } from './grammar/compile.ts'
import { fitSchema } from './grammar/fit-schema.ts'
import type { Matcher } from './grammar/xgrammar.ts'
import { checkModel, type Model, type Tokenizer } from './model.ts'
import { type Vocabulary, vocabularyOf } from './vocabulary.ts'

/** What `constrain` accepts: the model's tokenizer, and a `schema` or a `jsonSchema`. */
export type ConstraintOptions = { tokenizer: Tokenizer } & (
  | { schema: Schema; jsonSchema?: object | undefined }
  | { schema?: undefined; jsonSchema: object }
)

/** A tensor with a row for each prompt. */
interface Logits {
  readonly dims: readonly number[]
  readonly data: Float32Array
}

/** One prompt's way through the grammar. */
interface Row {
  readonly matcher: Matcher
  /** A bit for each token that may come next. */
  mask?: Int32Array
}

/**
 * A view of `model` whose `generate()` can only write JSON in the shape of the schema. The model
 * itself is not changed, and there is nothing to dispose. The grammar has gaps, so validate the result.
 *
 * @example
 * await constrain(model, { tokenizer, schema }).generate({ ...inputs, max_new_tokens: 500 })
 */
export function constrain<M extends Model>(model: M, options: ConstraintOptions): M {
  checkModel(model)
  const vocabulary = vocabularyOf(options.tokenizer)
  const schema = fitSchema(toJsonSchema(options as Pick<ObjectRequest, 'schema' | 'jsonSchema'>))
  const generate: Model['generate'] = (params) => generateJson(model, vocabulary, schema, params)
  return new Proxy(model, {
    get: (target, key) => (key === 'generate' ? generate : Reflect.get(target, key)),
  })
}

/** Runs `model.generate(params)` within the grammar of `schema`, which `fitSchema` has made. */
export async function generateJson(
  model: Model,
  vocabulary: Vocabulary,
  schema: JsonSchema,
  params: Record<string, unknown>,
  signal?: AbortSignal,
): Promise<unknown> {
  const rows: Row[] = []
  const addRow = async (): Promise<number> =>
    rows.push({ matcher: await createMatcher(vocabulary, schema) })

  // Masks come asynchronously and logits processors cannot wait, but the forward pass can.
  async function forward(inputs: unknown): Promise<unknown> {
    await nextTask()
    const outputs = (await model.forward(inputs)) as { logits: Logits }
    while (rows.length < (outputs.logits.dims[0] ?? 1)) await addRow()
    for (const row of rows) {
      // A row that has ended is padded until the others have too.
      row.mask = row.matcher.isTerminated()
        ? maskOf(vocabulary.special)
        : await row.matcher.getNextTokenBitmask()
    }
    return outputs
  }

  function applyMasks(_sequences: bigint[][], logits: Logits): Logits {
    const { data, dims } = logits
    const width = dims.at(-1) ?? 0
    for (const [index, { mask = [] }] of rows.entries()) {
      const scores = data.subarray(index * width, (index + 1) * width)
      // Ids past the end of the mask only pad the model's output.
      for (let id = 0; id < scores.length; id++) {
        if (!((mask[id >> 5] ?? 0) & (1 << (id & 31)))) scores[id] = -Infinity
      }
    }
    return logits
  }

  // Stopping this way, not by throwing, lets generate() free a cache that is on the GPU.
  function advance(sequences: bigint[][]): boolean[] {
    return sequences.map((ids, index) => {
      const { matcher } = rows[index] as Row
      if (!matcher.isTerminated() && !matcher.acceptToken(Number(ids.at(-1)))) throw deadEnd()
      return matcher.isTerminated() || !!signal?.aborted
    })
  }

  try {
    await addRow()
    signal?.throwIfAborted()
    return await model.generate.call(Object.assign(Object.create(model), { forward }), {
      ...params,
      logits_processor: [...listOf(params.logits_processor), applyMasks],
      stopping_criteria: [...listOf(params.stopping_criteria), advance],
    })
  } finally {
    for (const { matcher } of rows) matcher.dispose()
  }
}

function maskOf(ids: Iterable<number>): Int32Array {
  const mask = new Int32Array((Math.max(...ids) >> 5) + 1)
  for (const id of ids) mask[id >> 5] = (mask[id >> 5] ?? 0) | (1 << (id & 31))
  return mask
}

/** `generate()` takes its hooks alone, in an array, or in a list class of its own. */
function listOf(hooks: unknown): unknown[] {
  if (!hooks) return []
  return Symbol.iterator in Object(hooks) ? [...(hooks as Iterable<unknown>)] : [hooks]
}

function deadEnd(): StreamError {
  return new StreamError(
    'provider',
    'No token fits both the schema and the generation options. ' +
      'Turn off those that forbid tokens, such as no_repeat_ngram_size and bad_words_ids.',
  )
}

/** Lets timers, messages and painting run. Browsers would slow a `setTimeout` down. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve)
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => resolve(port1.close())
    port2.postMessage(null)
  })
}
