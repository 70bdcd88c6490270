import type { TurnRecord } from 'fieldstream'
import { chunksOf, type Pace } from './pace.ts'

type PartRecord = TurnRecord['parts'][number]

/** One of the relay's events for a turn. */
export interface TurnEvent {
  readonly type: string
  readonly [member: string]: unknown
}

function eventsOfPart(part: PartRecord, chunk: Pace['chunk']): TurnEvent[] {
  const { type: kind, id, name, step, aside, text = '', open, error, value, failure } = part
  const deltas = chunksOf(text, chunk).map((piece) => ({ type: 'delta', id, text: piece }))
  const events: TurnEvent[] = [{ type: 'part', id, kind, name, step, aside }, ...deltas]
  if (kind !== 'data' && !open) events.push({ type: 'close', id, error })
  if (failure !== undefined) events.push({ type: 'failure', id, message: failure })
  else if (value !== undefined) events.push({ type: 'value', id, value })
  return events
}

function interleave<T>(lists: T[][]): T[] {
  const length = Math.max(...lists.map((list) => list.length))
  return Array.from({ length }, (_, at) => lists.flatMap((list) => list.slice(at, at + 1))).flat()
}

/**
 * The events that play a saved turn, a chunk at a time. A record keeps no timing, so calls to one
 * tool that follow each other are written side by side.
 */
export function eventsOfTurn({ parts, error }: TurnRecord, chunk: Pace['chunk']): TurnEvent[] {
  const groups: TurnEvent[][][] = []
  for (const [index, part] of parts.entries()) {
    const before = parts[index - 1]
    const isParallel =
      part.type === 'tool' &&
      before?.type === 'tool' &&
      before.name === part.name &&
      before.step === part.step
    if (!isParallel) groups.push([])
    groups.at(-1)?.push(eventsOfPart(part, chunk))
  }
  return [
    { type: 'fieldstream', version: 2 },
    ...groups.flatMap(interleave),
    { type: 'end', error },
  ]
}
