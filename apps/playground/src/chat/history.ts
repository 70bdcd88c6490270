import { parseStream } from 'fieldstream'
import { z } from 'zod'
import { type Ending, relayEvent } from '../playback/recording.ts'
import { defineFormat } from '../storage/format.ts'
import { Shelf } from '../storage/shelf.ts'
import { answer, type Turn } from './answer-schema.ts'

const savedTurn = z.object({
  question: z.string(),
  /** The model's text. The object is parsed from it again. */
  text: z.string(),
  ending: z.object({ code: z.string(), message: z.string() }).optional(),
})

type SavedTurn = z.infer<typeof savedTurn>

const LEFT_EARLY: Ending = { code: 'aborted', message: 'The page was closed.' }

/** Where the chat is saved. */
export const chatShelf = new Shelf(
  'fieldstream.chat',
  defineFormat('Your chat history', [z.object({ turns: z.array(savedTurn) })]),
)

function toSaved({ question, stream }: Turn): SavedTurn {
  const { text, status, error } = stream
  const ending = status === 'complete' ? undefined : (error ?? LEFT_EARLY)
  return { question, text, ending: ending && { code: ending.code, message: ending.message } }
}

async function toTurn({ question, text, ending }: SavedTurn): Promise<Turn> {
  const events = [relayEvent.start(), relayEvent.text(text), relayEvent.end(ending as Ending)]
  const stream = parseStream(events, { schema: answer })
  await stream.done().catch(() => {})
  return { question, stream }
}

/** The saved turns, each with a stream that has ended as it did then. */
export function loadHistory(): Promise<Turn[]> {
  return Promise.all(chatShelf.load()?.turns.map(toTurn) ?? [])
}

let latest: Turn[] = []

/** Saves `turns` now, and again when the last answer ends or the page is left before it has. */
export function saveHistory(turns: Turn[]): void {
  latest = turns
  const save = (): void => chatShelf.save({ turns: latest.map(toSaved) })
  save()
  const running = turns.at(-1)?.stream
  if (!running) return
  const stopWaiting = (): void => {
    removeEventListener('pagehide', save)
    save()
  }
  addEventListener('pagehide', save)
  running.done().then(stopWaiting, stopWaiting)
}
