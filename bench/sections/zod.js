import { fieldstreamWatching, writeAll } from '../contenders.js'
import { createDocuments } from '../documents.js'
import { tableOf } from '../figures.js'
import { createStream } from '../library.js'
import { race } from '../race.js'
import { schemas } from '../schemas.js'

function leavesOf(value, path = []) {
  if (typeof value !== 'object') return [path]
  const keys = Array.isArray(value) ? [...value.keys()] : Object.keys(value)
  return keys.flatMap((key) => leavesOf(value[key], [...path, key]))
}

async function watchingEveryLeaf({ tokens, schema, leaves }) {
  const stream = createStream({ schema })
  let complete = 0
  for (const path of leaves) {
    const field = stream.field(path)
    field.subscribe(() => {
      if (field.value !== undefined && field.status === 'complete') complete++
    })
  }
  writeAll(stream, tokens)
  if (complete !== leaves.length) throw new Error(`${complete} of ${leaves.length} leaves closed.`)
  return stream.done()
}

const CONTENDERS = {
  'JSON.parse and schema.parse, once': ({ text, schema }) => schema.parse(JSON.parse(text)),
  'Fieldstream, one field watched': (document) =>
    fieldstreamWatching(document, { schema: document.schema }),
  'Fieldstream, every leaf watched': watchingEveryLeaf,
}

export async function measure(options) {
  const documents = createDocuments(20_000).map((document) => ({
    ...document,
    schema: schemas[document.shape],
    leaves: leavesOf(document.value),
  }))
  const head = documents.map(({ shape, leaves }) => `${shape}, ${leaves.length} leaves`)
  const times = await race(CONTENDERS, documents, options)
  return { tables: { zod: tableOf(['20 kB with zod, ms', ...head], times) } }
}
