import { StreamError } from '../errors/stream-error.ts'
import { isJson } from './brackets.ts'
import type { Step } from './dialect.ts'
import { asText } from './format.ts'
import type { PartWriter, ReplyListener } from './listener.ts'

interface PlainCall {
  readonly id: string | undefined
  readonly name: string
  readonly writer: PartWriter | undefined
  text: string
}

/** The error for a reply that only the core's own functions can mend. */
export const needsMending = (): StreamError =>
  new StreamError('provider', 'This reply needs mending. Use fieldstream/react/coerce.')

/** A step that takes a well-behaved server's message and calls as they come, and no more. */
export function plainStep(listener: ReplyListener): Step {
  const byKey = new Map<unknown, PlainCall>()
  const calls: PlainCall[] = []
  let message: PartWriter | undefined
  return {
    get isEmpty() {
      return !message && !calls[0]
    },
    prose(head, text) {
      if (head.kind !== 'text' || head.isAside) return
      message ??= listener.open(head)
      message?.write(text)
    },
    call(key, { name, id, delta, input, isRemote: isAside }) {
      let call = byKey.get(key)
      // Some servers give every call the same index, and some repeat the name in every piece.
      const isNext = name && call && (id ? id !== call.id : delta?.[0] === '{' && isJson(call.text))
      if (name && (name !== call?.name || isNext)) {
        call = { id, name, writer: listener.open({ kind: 'tool', name, isAside }), text: '' }
        byKey.set(key, call)
        calls.push(call)
      }
      const text = asText(delta || (!call?.text && input) || '')
      if (!call?.writer) return
      call.text += text
      call.writer.write(text)
    },
    close(ending) {
      if (ending === 'failed') return
      for (const { text, writer } of calls) {
        // A tool with no arguments can only be told from one cut short by a proper ending.
        if (!text) writer?.write(ending === 'finished' ? '{}' : '{')
        // Two sets of arguments leave no doubt only if they are equal.
        else if (/}\s*{/.test(text) && !isJson(text) && !isDoubled(text)) throw needsMending()
      }
    },
    withdraw() {
      message?.withdraw()
      for (const { writer } of calls) writer?.withdraw()
    },
  }
}

const isDoubled = (text: string): boolean => text === text.slice(0, text.length / 2).repeat(2)
