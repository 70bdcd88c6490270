import { setImmediate } from 'node:timers/promises'
import { writeAll } from '../contenders.js'
import { createDocument, createDocuments, shapes } from '../documents.js'
import { figure, tableOf } from '../figures.js'
import { createStream, parseStream } from '../library.js'
import { median } from '../race.js'
import { schemas } from '../schemas.js'

const COPIES = 4
const STREAMS = 1000

async function heapUsed() {
  // Whatever a WeakRef points to is kept until the task ends.
  for (let pass = 0; pass < 3; pass++) {
    await setImmediate()
    globalThis.gc()
  }
  return process.memoryUsage().heapUsed
}

function finishedStream(tokens) {
  const stream = createStream()
  writeAll(stream, tokens)
  return stream
}

/** What each keeps of an answer. The value is in `value`. */
const KEEPERS = {
  'JSON.parse: the value': (tokens) => ({ value: JSON.parse(tokens.join('')) }),
  'JSON.parse: the value and its text': (tokens) => {
    const text = tokens.join('')
    return { value: JSON.parse(text), text }
  },
  'Fieldstream: the value': (tokens) => ({ value: finishedStream(tokens).value }),
  'Fieldstream: the stream, with its text': finishedStream,
}

async function megabytesKept(keep, { tokens, text }) {
  const before = await heapUsed()
  // Each copy has tokens of its own, so that holding on to them counts.
  const kept = Array.from({ length: COPIES }, () => keep(structuredClone(tokens)))
  const after = await heapUsed()
  if (kept.some(({ value }) => JSON.stringify(value) !== text)) throw new Error('A wrong value.')
  return (after - before) / COPIES / 1e6
}

/** Ways to be done with a stream. The signal outlives them all, as an app's may. */
const ENDINGS = {
  finished: (tokens, options) => parseStream(tokens, options),
  'cut off': (tokens, options) => parseStream(tokens.slice(0, 200), options),
  aborted(tokens, options) {
    const stream = createStream(options)
    stream.write(tokens.slice(0, 200).join(''))
    queueMicrotask(() => stream.abort())
    return stream
  },
  'never ended': (tokens, { schema }) => {
    const stream = createStream({ schema })
    stream.write(tokens.slice(0, 200).join(''))
    return stream
  },
}

async function makeAndDrop(make, { tokens, watched }, signal) {
  const references = []
  for (let count = 0; count < STREAMS; count++) {
    const stream = make(tokens, { schema: schemas.table, signal })
    stream.field(watched).subscribe(() => stream.value)
    stream.done()
    references.push(new WeakRef(stream))
    await setImmediate()
  }
  return references
}

async function leftBehind(make, document, signal) {
  // The first round leaves compiled code and the schema's shape, which are no leak.
  await makeAndDrop(make, document, signal)
  const before = await heapUsed()
  const references = await makeAndDrop(make, document, signal)
  await heapUsed()
  const alive = references.splice(0).filter((reference) => reference.deref()).length
  return [alive, Math.round(((await heapUsed()) - before) / STREAMS)]
}

export async function measure({ quick }) {
  const kept = {}
  for (const document of createDocuments(1_000_000)) {
    for (const [name, keep] of Object.entries(KEEPERS)) {
      const samples = []
      while (samples.length < (quick ? 1 : 3)) samples.push(await megabytesKept(keep, document))
      kept[name] = [...(kept[name] ?? []), median(samples)]
    }
  }

  const dropped = {}
  const document = createDocument('table', 2000)
  const { signal } = new AbortController()
  for (const [name, make] of Object.entries(ENDINGS)) {
    dropped[name] = await leftBehind(make, document, signal)
  }

  const head = [`${figure(STREAMS)} streams dropped`, 'still alive', 'heap growth a stream, bytes']
  return {
    tables: {
      kept: tableOf(['Heap kept for 1 MB, MB', ...shapes], kept),
      dropped: tableOf(head, dropped),
    },
  }
}
