import type { Message } from './message.ts'
import type { TurnFeed } from './turn-feed.ts'

/** Takes a message as it is. With a schema, plain text is the answer and nothing else. */
export function plainMessage(turn: TurnFeed): Message {
  return {
    open(head) {
      const isAnswer = head.kind === 'text' && !head.isSorted && turn.options.schema
      return turn.open(isAnswer ? { kind: 'answer', id: 'answer' } : head)
    },
    sort: (listener) => listener,
    pause() {},
    step() {},
    end() {},
  }
}
