import type { AnyField, AnyTurn, Stream } from 'fieldstream'
import { idleFields, isFilling } from '../store/field-state.ts'
import { announce } from './live-region.ts'

/** What a person waits for: a whole stream or a whole turn. */
export type Answer = Stream | (AnyTurn & { readonly answer?: Stream | undefined })

/** How an answer came to its end. */
export type Ending = 'finished' | 'failed' | 'stopped'

const awaited = /* @__PURE__ */ new WeakSet<Answer>()
/** Answers that have been announced, and the parts of turns, for which their turn speaks. */
const silent = /* @__PURE__ */ new WeakSet<object>()

/** The turn itself, or the stream that a field belongs to. */
export function answerOf(from: AnyField | AnyTurn): Answer {
  return 'parts' in from ? from : (from as AnyField & { tree: { root: Stream } }).tree.root
}

/** Whether an answer is on its way. */
export function isAwaited(answer: Answer): boolean {
  return isFilling(answer.status) && !idleFields.has(answer as Stream)
}

function endingOf(answer: Answer): Ending {
  const error = answer.error ?? ('answer' in answer ? answer.answer?.error : undefined)
  if (!error) return 'finished'
  return error.code === 'aborted' ? 'stopped' : 'failed'
}

function silenceParts(answer: Answer): void {
  if (!('parts' in answer)) return
  const members = answer.parts.flatMap((part) => Object.values(part as object))
  for (const member of [answer.answer, ...members]) {
    if (member && typeof member === 'object') silent.add(member)
  }
}

/**
 * Tells a screen reader when `answer` ends: once, however many callers wait for it. Returns the
 * function that stops waiting.
 */
export function announceEnding(answer: Answer, toWords: (ending: Ending) => string): () => void {
  if (!awaited.has(answer) && !silent.has(answer)) announce('')
  awaited.add(answer)
  function check(): void {
    silenceParts(answer)
    if (isFilling(answer.status) || silent.has(answer)) return
    silent.add(answer)
    announce(toWords(endingOf(answer)))
  }
  check()
  return answer.subscribe(check)
}
