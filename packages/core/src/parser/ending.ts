import { StreamError } from '../errors/stream-error.ts'
import type { Path } from '../json/path.ts'
import type { Fault } from './fault.ts'
import type { Ending } from './reader.ts'

/** This much unbroken whitespace after the answer is a model that will not stop. */
export const RUNAWAY = 1024

/** The error for a fault in `text`, with its line, its column and an excerpt. */
export function syntaxError({ problem, offset }: Fault, text: string, path: Path): StreamError {
  const lines = text.slice(0, offset).split(/\r\n?|\n/)
  const place = `line ${lines.length}, column ${(lines.at(-1) as string).length + 1}`
  return new StreamError(
    'syntax',
    `Invalid JSON at ${place}: ${problem}. Near: ${text.slice(Math.max(0, offset - 30), offset + 30)}`,
    { offset, path },
  )
}

/** The error for a text that stops at `offset`, inside `place`. */
export function truncatedError(
  offset: number,
  path: Path,
  place = path.join('.') || 'the JSON',
): StreamError {
  return new StreamError(
    'truncated',
    `The output stops inside ${place}. Raise the token limit, or retry.`,
    { offset, path },
  )
}

/** The error for a text in which nothing began to be JSON. */
export function noJsonError(text: string): StreamError {
  const said = text.slice(0, 200).trim() || '(nothing)'
  return new StreamError('no-json', `The output has no JSON. Ask for JSON. It says: ${said}`)
}

/** Whether no text is missing. A relay's server has read all of it before it finds it invalid. */
export function isWholeText(reason: StreamError | undefined): boolean {
  return !reason || reason.code === 'validation'
}

/**
 * How a text ends, given the parser's `failure` and the provider's or the transport's `reason`.
 * `harmless` lists the reasons that lose nothing after this answer. `docs/errors.md` gives the order.
 */
export function endingOf(
  failure: StreamError | undefined,
  reason: StreamError | undefined,
  harmless: readonly string[],
): Ending {
  if (failure) return { hasAnswer: false, error: reason ? moreTelling(failure, reason) : failure }
  const error = reason && harmless.includes(reason.code) ? undefined : reason
  return { hasAnswer: isWholeText(error), error }
}

function moreTelling(failure: StreamError, reason: StreamError): StreamError {
  const { code, message } = reason
  // The reason says why, and the parser knows where.
  if (code === 'truncated' && failure.code === code) return new StreamError(code, message, failure)
  // A relayed error that is found here again has more detail here.
  return code === 'validation' || (code === 'syntax' && failure.code === code) ? failure : reason
}
