import { createStream, type Repair } from 'fieldstream'
import { type Problem, problemAt } from '../problem.ts'

/** JSON, or a JavaScript or Python literal, that was read without running anything. */
export interface Literal {
  readonly value: unknown
  readonly notation: 'JSON' | 'a JavaScript literal' | 'a Python literal'
  /** The literal alone, on the lines that it has in the source. */
  readonly text: string
}

const ASIDE = /^[ \t]*(?:(?:\/\/|#|```|import\b|from \S+ import\b).*|\/\*[\s\S]*?\*\/)/gm
const TITLE = String.raw`(?:[^=;{[\n]*\n)*?`
const NAMING = String.raw`(?:export default |(?:export )?(?:const |let |var )?["']?\w+["']?(?::[^=\n{]+)? *[=:] *)?`
const OPENING = String.raw`(?=\{|\[\s*\{)`
const HEAD = RegExp(String.raw`^${TITLE}[ \t]*${NAMING}${OPENING}`)
const TAIL = /(?<=[}\]])(?: as const)?(?: satisfies [\w.<>[\]]+)?[;,]?(?: *(?:\/\/|#).*)?\s*$/

const PYTHON_IMPORT = /^(?:from \S+ import\b|import [\w.]+(?: as \w+)?\s*$)/m
const PYTHON_ASSIGNMENT = /^(\w+(?::[^=\n]+)? *= *)([{[]\r?\n[\s\S]*?^[}\]]|[{[].*[}\]])/m
const PYTHON_RAW_STRING = /(?<=["']: *)r(["'])(.*?)\1/g

/** What a literal may have that JSON may not. Any other repair would be a guess at a mistake. */
const NOTATION: readonly Repair['kind'][] = [
  'trailing-comma',
  'comment',
  'quotes',
  'python-literal',
  'invalid-escape',
  'control-character',
]
/** A key, or one of the Gemini SDK's names for a type. Another bare word would be a variable. */
const BARE_WORD = /[\p{L}\d_$]+\s*:|(?:\w+\.)*(?:Schema)?Type\.[A-Z]+\s*[,}]/uy

const lineBreaksOf = (text: string): string => text.replace(/[^\n]/g, '')

/** Whether `source` is a Python module, which could not be run here. */
export const isPython = (source: string): boolean => PYTHON_IMPORT.test(source)

/** The literal in `source`, without the title, imports, name and fence around it. */
function isolate(source: string): string | undefined {
  const assigned = isPython(source) && PYTHON_ASSIGNMENT.exec(source)
  if (assigned) return lineBreaksOf(source.slice(0, assigned.index)) + assigned[2]
  const masked = source.replace(ASIDE, (aside) => aside.replace(/[^\n]/g, ' '))
  const head = HEAD.exec(masked)?.[0]
  if (head === undefined) return undefined
  return lineBreaksOf(head) + source.slice(head.length, TAIL.exec(masked)?.index)
}

function isNotation({ kind, offset }: Repair, text: string): boolean {
  BARE_WORD.lastIndex = offset
  return kind === 'unquoted' ? BARE_WORD.test(text) : NOTATION.includes(kind)
}

/** Reads `source` as one literal. Gives nothing if it does not begin like one. */
export function readLiteral(source: string): Literal | Problem | undefined {
  const text = isolate(source)?.replace(PYTHON_RAW_STRING, (_, __, raw) => JSON.stringify(raw))
  if (text === undefined) return undefined
  const stream = createStream()
  stream.write(text)
  stream.end()
  const { value, repairs, error } = stream

  const stray = repairs.find((repair) => !isNotation(repair, text))
  if (error?.code === 'truncated') return problemAt(text, text.length, 'The JSON is not closed.')
  if (stray) return problemAt(text, stray.offset, `This is not a literal value (${stray.kind}).`)
  if (error) return problemAt(text, error.offset ?? 0, error.message.replace(/ Near: .*/s, ''))

  const hasPythonWords = isPython(source) || repairs.some(({ kind }) => kind === 'python-literal')
  const language = hasPythonWords ? 'a Python literal' : 'a JavaScript literal'
  return { value, text, notation: repairs.length ? language : 'JSON' }
}

/** The line on which the value at `path` begins. */
export function lineOfPath({ text }: Literal, path: readonly (string | number)[]): number {
  const stream = createStream()
  const field = stream.field(path)
  const index = text.split('\n').findIndex((line) => {
    stream.write(`${line}\n`)
    return field.status !== 'pending'
  })
  return Math.max(1, index + 1)
}
