import type { StreamError } from 'fieldstream'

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
