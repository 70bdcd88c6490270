import type { PartHead, PartWriter, ReplyListener } from './listener.ts'
import { MarkedText, type ProseWriter } from './marked-text.ts'

/** How a listener wants the text of a message sorted. */
export interface Sorting {
  /** Where the text around written calls goes. By default, into one part with its markers. */
  openProse?(head: PartHead): ProseWriter
  /** No call is wanted from a message that opens with JSON. */
  readonly prefersMessage?: boolean
}

/** Gives `listener` the calls that are written in a message's text as calls. */
export function sortText(listener: ReplyListener, sorting: Sorting = {}): ReplyListener {
  const { openProse = listener.open, prefersMessage = false } = sorting
  const texts: MarkedText[] = []
  const openCall = (name: string): PartWriter | undefined => listener.open({ kind: 'tool', name })

  return {
    ...listener,
    open(head) {
      if (head.kind !== 'text' || head.isSorted) return listener.open(head)
      const text = new MarkedText(openProse(head) ?? UNWANTED, openCall, prefersMessage)
      texts.push(text)
      return text
    },
    end(outcome) {
      for (const text of texts) text.flush()
      listener.end(outcome)
    },
  }
}

const UNWANTED: PartWriter = { write() {}, restart() {}, withdraw() {} }
