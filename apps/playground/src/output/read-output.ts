import { createStream, parseStream, parseToolCalls, type Stream } from 'fieldstream'
import { type Recording, recordingOf } from '../playback/recording.ts'

/** The most output that the playground draws and saves. The library itself reads far more. */
export const MAX_OUTPUT = 2_000_000

/** One reply in an output: its message, or one tool call's arguments. */
export interface Part extends Recording {
  readonly label: string
}

/** A file's text, in whichever encoding the core finds, with `\n` for line ends. Rejects with words for a person. */
export async function readFile(file: File): Promise<string> {
  if (file.size > MAX_OUTPUT) {
    throw new Error(`${file.name} is over 2 MB, which is the most that the playground plays.`)
  }
  const stream = createStream({ limits: { depth: Infinity } })
  stream.write(new Uint8Array(await file.arrayBuffer()))
  stream.end()
  // Of the errors that are possible here, only the decoder's has a cause.
  if (stream.error?.cause || stream.text.includes('\0')) {
    const line = stream.text.split('\0', 1).join().split('\n').length
    throw new Error(`${file.name} is not UTF-8 or UTF-16 text (line ${line}). Save it as UTF-8.`)
  }
  if (!stream.text.trim()) throw new Error(`${file.name} is empty.`)
  return stream.text.replace(/\r*\n|\r/g, '\n')
}

async function partOf(label: string, stream: Stream): Promise<Part> {
  await stream.done().catch(() => {})
  return { label, ...recordingOf(stream) }
}

async function partsOfCapture(capture: string | object[]): Promise<Part[]> {
  const calls: Promise<Part>[] = []
  try {
    for await (const { name, stream } of parseToolCalls(capture)) {
      calls.push(partOf(`Call ${calls.length + 1}: ${name}`, stream))
    }
  } catch {
    // Each part carries the same error.
  }
  const parts = await Promise.all(calls)
  const message = await partOf('Message', parseStream(capture))
  return parts.some(({ text }) => text === message.text) ? parts : [message, ...parts]
}

/** A capture without what a terminal or a note adds: colours, lines above it, a closing fence. */
function unwrapped(output: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code begins with one
  const plain = output.replace(/\x1b\[[\d;]*m/g, '')
  const start = Math.max(0, plain.search(/^(data:|event:|\{)/m))
  return plain.slice(start).replace(/^```\s*$(?!.)/ms, '')
}

/** The items of a JSON array of objects, which is how an SDK's events get saved. */
function eventsIn(output: string): object[] | undefined {
  try {
    return /^\s*\[\s*\{/.test(output) ? JSON.parse(output) : undefined
  } catch {
    return undefined
  }
}

/** What there is to play in plain output, or in a captured SSE or NDJSON stream. */
export async function partsOf(output: string): Promise<Part[]> {
  const asItIs = { label: 'The text as it is', text: output }
  const events = eventsIn(output)
  if (events) {
    // A model may have written this array itself, so that reading stays on offer.
    const parts = await partsOfCapture(events)
    return parts[0]?.text ? [...parts, asItIs] : [asItIs]
  }
  const capture = unwrapped(output)
  const parts = await partsOfCapture(capture)
  return parts[0]?.text === capture ? [asItIs] : parts
}

/** Whether `output` is a vendor's reply, and not the model's text alone. */
export async function isCapture(output: string): Promise<boolean> {
  const [first] = await partsOf(output)
  return !!first?.text && first.text !== output
}
