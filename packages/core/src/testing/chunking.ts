import { createStream } from '../api/create-stream.ts'

export const utf8 = (text) => new TextEncoder().encode(text)

/** Writes the chunks to a new stream and ends it. */
export function play(chunks, options?, create = createStream) {
  const stream = create(options)
  for (const chunk of chunks) stream.write(chunk)
  stream.end()
  return stream
}

/** The text whole, a unit at a time, a byte at a time, and at every two-way split of both. */
export function* chunkings(text) {
  const bytes = utf8(text)
  yield [text]
  yield text.split('')
  yield Array.from(bytes, (byte) => Uint8Array.of(byte))
  for (let at = 1; at < text.length; at++) yield [text.slice(0, at), text.slice(at)]
  for (let at = 1; at < bytes.length; at++) yield [bytes.subarray(0, at), bytes.subarray(at)]
}

/** Cuts text or bytes into pieces of the given sizes, taken in turn. */
export function cut(input, sizes) {
  const chunks = []
  for (let at = 0, turn = 0; at < input.length; turn++) {
    const size = sizes[turn % sizes.length]
    chunks.push(input.slice(at, at + size))
    at += size
  }
  return chunks
}

/** All that must not depend on the chunking. */
export function outcomeOf({ value, status, size, repairs, error }) {
  const { code, message, offset, path } = error ?? {}
  return { value, status, size, repairs, code, message, offset, path }
}

/** Whether `next` could follow `previous` in a value that only grows. */
export function grows(previous, next) {
  if (previous === undefined) return true
  if (typeof previous === 'string') return typeof next === 'string' && next.startsWith(previous)
  if (typeof previous !== 'object' || previous === null) return Object.is(previous, next)
  if (typeof next !== 'object' || next === null) return false
  if (Array.isArray(previous) !== Array.isArray(next)) return false
  return Object.keys(previous).every(
    (key) => Object.hasOwn(next, key) && grows(previous[key], next[key]),
  )
}

export async function collect(iterable) {
  const all = []
  for await (const each of iterable) all.push(each)
  return all
}

/** Each distinct snapshot while `text` is written a unit at a time. */
export function valuesOf(text, options?, create = createStream) {
  const stream = create(options)
  const values = new Set([stream.value])
  for (const unit of text.split('')) {
    stream.write(unit)
    values.add(stream.value)
  }
  return [...values].filter((value) => value !== undefined)
}
