import { createStream, parseStream, parseToolCalls, parseTurn, type Stream } from 'fieldstream'
import { type Recording, recordingOf } from '../playback/recording.ts'
import { readLiteral } from '../schema/data/literal.ts'

/** The most output that the playground draws and saves. The library itself reads far more. */
export const MAX_OUTPUT = 2_000_000

/** One reply in an output: its message, or one tool call's arguments. */
export interface Part extends Recording {
  readonly label: string
  /** The name of the tool that was called. */
  readonly tool?: string | undefined
}

/** A vendor's reply, as its bytes' text or as its events. */
export type Capture = string | object[]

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

async function partOf(label: string, stream: Stream, tool?: string): Promise<Part> {
  await stream.done().catch(() => {})
  return { label, tool, ...recordingOf(stream) }
}

async function partsOfCapture(capture: Capture): Promise<Part[]> {
  const calls: Promise<Part>[] = []
  try {
    for await (const { name, stream } of parseToolCalls(capture)) {
      calls.push(partOf(`Call ${calls.length + 1}: ${name}`, stream, name))
    }
  } catch {
    // Each part carries the same error.
  }
  const parts = await Promise.all(calls)
  const message = await partOf('Message', parseStream(capture))
  return parts.some(({ text }) => text === message.text) ? parts : [message, ...parts]
}

/** `output` as the core reads a reply: without a terminal's colours, lines above it, or a fence. */
function asCapture(output: string): Capture {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code begins with one
  const plain = output.replace(/\x1b\[[\d;]*m/g, '')
  const start = Math.max(0, plain.search(/^(data:|event:|\{|\[\s*\{)/m))
  const text = plain.slice(start).replace(/^```\s*$(?!.)/ms, '')
  const json: unknown = Object(readLiteral(text)).value
  // An SDK's events get saved as an array. A reply that was not streamed is known only as a line of JSON.
  if (Array.isArray(json)) return json[0] instanceof Object ? json : text
  return json instanceof Object ? JSON.stringify(json) : text
}

/** What there is to play in plain output, or in a vendor's reply. */
export async function partsOf(output: string): Promise<Part[]> {
  const asItIs = { label: 'The text as it is', text: output }
  const capture = asCapture(output)
  const parts = await partsOfCapture(capture)
  if (typeof capture === 'string') return parts[0]?.text === capture ? [asItIs] : parts
  // A model may have written this array itself, so that reading stays on offer.
  return parts[0]?.text ? [...parts, asItIs] : [asItIs]
}

/** Whether `output` is a vendor's reply, and not the model's text alone. */
export async function isCapture(output: string): Promise<boolean> {
  const [first] = await partsOf(output)
  return !!first?.text && first.text !== output
}

/** The capture in `output`, if it is a turn that has more to it than one message or one call. */
export async function turnIn(output: string): Promise<Capture | undefined> {
  if (!(await isCapture(output))) return undefined
  const capture = asCapture(output)
  const turn = parseTurn(capture)
  await turn.done().catch(() => {})
  return turn.parts.length > 1 ? capture : undefined
}
