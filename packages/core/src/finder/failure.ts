import { StreamError } from '../errors/stream-error.ts'
import type { Path } from '../json/path.ts'
import type { Finder } from './finder.ts'

/** Why the text that `finder` has read to its end holds no answer, or `undefined` if it has one. */
export function failureOf(finder: Finder, text: string, path: Path): StreamError | undefined {
  const { parser, fault } = finder.candidate ?? {}
  if (fault && !fault.isCutOff) {
    const { problem, offset } = fault
    let line = 1
    let lineStart = 0
    for (const match of text.slice(0, offset).matchAll(/\r\n?|\n/g)) {
      line++
      lineStart = match.index + match[0].length
    }
    const place = `line ${line}, column ${offset - lineStart + 1}`
    const excerpt = text.slice(Math.max(0, offset - 30), offset + 30)
    return new StreamError('syntax', `Invalid JSON at ${place}: ${problem}. Near: ${excerpt}`, {
      offset,
      path,
    })
  }
  if (parser?.isDone) return
  if (parser || finder.around.reasoning) {
    const place = parser ? path.join('.') || 'the JSON' : 'its reasoning'
    const message = `The output stops inside ${place}. Raise the token limit, or retry.`
    return new StreamError('truncated', message, { offset: text.length, path })
  }
  const said = text.slice(0, 200).trim() || '(nothing)'
  return new StreamError('no-json', `The output has no JSON. Ask for JSON. It says: ${said}`)
}
