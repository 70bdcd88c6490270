import type { Stream, StreamError } from 'fieldstream'

/** Why a reply stopped, where the text alone does not tell. */
export type Ending = Pick<StreamError, 'code' | 'message'>

/** A model's reply, kept so that it can be played again. */
export interface Recording {
  readonly text: string
  readonly ending?: Ending | undefined
}

/**
 * Events in the relay's format. As a source for `parseStream` they can end a stream with any
 * error, which plain text cannot.
 */
export const relayEvent = {
  start: (): object => ({ type: 'fieldstream', version: 1 }),
  text: (text: string): object => ({ type: 'text', text }),
  end: (error?: Ending): object => ({ type: 'end', error }),
}

/** The errors that the text itself gives whenever it is read. */
const FOUND_AGAIN: readonly Ending['code'][] = ['syntax', 'no-json', 'validation']

/** What a stream that has ended leaves to play again. */
export function recordingOf({ text, error }: Stream): Recording {
  if (!error || FOUND_AGAIN.includes(error.code)) return { text }
  return { text, ending: { code: error.code, message: error.message } }
}

/** A recording as output: its text or, if it has an ending to keep, a capture of the relay. */
export function toOutput({ text, ending }: Recording): string {
  if (!ending) return text
  const events = [relayEvent.start(), relayEvent.text(text), relayEvent.end(ending)]
  return events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join('')
}
