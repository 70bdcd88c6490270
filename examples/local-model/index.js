import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { AutoModelForCausalLM, AutoTokenizer } from '@huggingface/transformers'
import { transformers } from 'fieldstream/transformers'
import { z } from 'zod'

const { values, positionals } = parseArgs({
  options: { dtype: { type: 'string' } },
  allowPositionals: true,
})
const [nameOrFolder, dish = 'tomato soup'] = positionals
if (!nameOrFolder) {
  console.error('Usage: node index.js <model name or folder> [dish] [--dtype q4]')
  process.exit(2)
}

// transformers.js would take a relative path for a name on the Hub.
const name = existsSync(nameOrFolder) ? resolve(nameOrFolder) : nameOrFolder
const dtype = /** @type {import('@huggingface/transformers').DataType} */ (values.dtype)

let shown = -1

/** @param {import('@huggingface/transformers').ProgressInfo} info */
function showProgress(info) {
  if (info.status !== 'progress_total' || Math.floor(info.progress) === shown) return
  shown = Math.floor(info.progress)
  process.stderr.write(`\rLoading: ${shown}% of ${Math.ceil(info.total / 1e6)} MB`)
  if (shown === 100) process.stderr.write('\n')
}

const provider = transformers({
  model: AutoModelForCausalLM.from_pretrained(name, { dtype, progress_callback: showProgress }),
  tokenizer: AutoTokenizer.from_pretrained(name),
})

const schema = z.object({
  title: z.string(),
  difficulty: z.enum(['easy', 'medium', 'hard']),
  minutes: z.int().min(1).max(240),
  steps: z.array(z.string()).min(1).max(6),
})

const stream = provider.streamObject({ schema, prompt: `Write a short recipe for ${dish}.` })
process.once('SIGINT', () => stream.abort())

/** @param {string} text A model's text, whose control characters must not reach the terminal. */
const plain = (text) => text.replace(/\p{Cc}/gu, ' ')

try {
  for await (const piece of stream.field('title').deltas()) process.stdout.write(plain(piece))
  console.log(`\nDifficulty: ${await stream.field('difficulty').done()}`)
  console.log(`Minutes: ${await stream.field('minutes').done()}`)
  for await (const step of stream.field('steps').items()) console.log(`- ${plain(step)}`)
  await stream.done()
  console.log(`\n${stream.usage?.outputTokens} tokens`)
} catch (error) {
  console.error(`\n${error instanceof Error ? error.message : error}`)
  process.exitCode = 1
}
