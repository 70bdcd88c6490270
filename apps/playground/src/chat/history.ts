import { parseTurn, type TurnRecord } from 'fieldstream'
import { z } from 'zod'
import { defineFormat } from '../storage/format.ts'
import { Shelf } from '../storage/shelf.ts'
import { version1 } from './history-1.ts'
import type { Exchange } from './message.tsx'
import { tools } from './tools.ts'

/** Whether the library can read a record. It says why not as the error of a turn with no parts. */
function isRecord(value: unknown): boolean {
  const { fieldstream, parts, error }: Partial<TurnRecord> = Object(value)
  if (fieldstream !== 'turn' || !Array.isArray(parts)) return false
  const turn = parseTurn(value as TurnRecord)
  return turn.parts.length === parts.length && !turn.error === !error
}

const version2 = z.object({
  turns: z.array(z.object({ question: z.string(), record: z.custom<TurnRecord>(isRecord) })),
})

/** Where the chat is saved. */
export const chatShelf = new Shelf(
  'fieldstream.chat',
  defineFormat('Your chat history', [version1, version2]),
)

/** The saved exchanges, each with a turn that has ended as it did then. */
export function loadHistory(): Exchange[] {
  const { turns = [] } = chatShelf.load() ?? {}
  return turns.map(({ question, record }) => ({ question, turn: parseTurn(record, { tools }) }))
}

let latest: Exchange[] = []

function save(): void {
  const turns = latest.map(({ question, turn }) => ({ question, record: turn.toJSON() }))
  chatShelf.save({ turns })
}

/** Saves `exchanges` now, and again when the last turn ends or the page is left before it has. */
export function saveHistory(exchanges: Exchange[]): void {
  latest = exchanges
  save()
  const saveOnLeaving = (): void => save()
  const stopWaiting = (): void => {
    removeEventListener('pagehide', saveOnLeaving)
    save()
  }
  const running = exchanges.at(-1)?.turn
  if (!running) return
  addEventListener('pagehide', saveOnLeaving)
  running.done().then(stopWaiting, stopWaiting)
}
