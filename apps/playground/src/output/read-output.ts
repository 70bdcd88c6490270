import { createStream, parseStream, parseToolCalls, type Stream } from 'fieldstream'
import type { Recording } from '../playback/recording.ts'

/** The most output that the playground draws and saves. The library itself reads far more. */
export const MAX_OUTPUT = 2_000_000

/** One reply in an output: its message, or one tool call's arguments. */
export interface Part extends Recording {
  readonly label: string
}

/** A file's text, in whichever encoding the core finds. Rejects with words for a person. */
export async function readFile(file: File): Promise<string> {
  if (file.size > MAX_OUTPUT) {
    throw new Error(`${file.name} is over 2 MB, which is the most that the playground plays.`)
  }
  const stream = createStream({ limits: { depth: Infinity } })
  stream.write(new Uint8Array(await file.arrayBuffer()))
  if (stream.error || stream.text.includes('\0')) {
    const line = stream.text.split('\0', 1).join().split('\n').length
    throw new Error(`${file.name} is not UTF-8 or UTF-16 text (line ${line}). Save it as UTF-8.`)
  }
  if (!stream.text.trim()) throw new Error(`${file.name} is empty.`)
  return stream.text
}

async function partOf(label: string, stream: Stream, output: string): Promise<Part> {
  await stream.done().catch(() => {})
  const { text, error } = stream
  // What the parser objects to, it will find again. A vendor's reason has to be kept.
  const isVendors = error && text !== output && !['syntax', 'no-json'].includes(error.code)
  return {
    label,
    text,
    ending: isVendors ? { code: error.code, message: error.message } : undefined,
  }
}

/** What there is to play in plain output, or in a captured SSE or NDJSON stream. */
export async function partsOf(output: string): Promise<Part[]> {
  const calls: Promise<Part>[] = []
  try {
    for await (const { name, stream } of parseToolCalls(output)) {
      calls.push(partOf(`Call ${calls.length + 1}: ${name}`, stream, output))
    }
  } catch {
    // Each part carries the same error.
  }
  const parts = await Promise.all(calls)
  const answer = await partOf('Message', parseStream(output), output)
  return parts.some(({ text }) => text === answer.text) ? parts : [answer, ...parts]
}
