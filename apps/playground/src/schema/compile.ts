import { createStream, describeField, type Field } from 'fieldstream'
import { z } from 'zod'
import { draftOf, findMistake, lineOfPath } from './json-schema.ts'
import { readScript, TICK } from './script.ts'
import { createWatchdog } from './watchdog.ts'

/** What is wrong with a schema's source, and where. */
export interface Problem {
  readonly message: string
  /** Counted from 1. */
  readonly line: number
}

/** A schema, or the problem with it. An empty source has neither. */
export interface Compiled {
  readonly schema?: z.ZodType
  /** The same schema, for a model or for the sample generator. */
  readonly jsonSchema?: z.core.JSONSchema.JSONSchema
  readonly problem?: Problem
  /** Resolves if a refinement later has to be stopped. */
  readonly runaway?: Promise<Problem>
}

const SCRIPT_NAME = 'your-schema.js'
/** `new Function` puts two lines before the body. */
const PREAMBLE_LINES = 2
const MAX_REQUIRED_DEPTH = 50

/** Whether `source` is code. JSON Schema is only data, and is never evaluated. */
export function isCode(source: string): boolean {
  return !/^\s*(\{|$)/.test(source)
}

const lineAt = (source: string, offset: number): number =>
  source.slice(0, offset).split('\n').length

function problemOf(thrown: unknown): Problem {
  const { message = String(thrown), stack = '' }: Partial<Error> = Object(thrown)
  const line = stack.match(`${SCRIPT_NAME}:(\\d+)`)?.[1]
  return { message, line: line ? Number(line) - PREAMBLE_LINES : 1 }
}

/** The key of a member that must hold itself, if there is one. No JSON could fit such a schema. */
function endlessKey(field: Field): string | undefined {
  const { type, keys, optional, nullable } = describeField(field)
  if (type !== 'object' || optional || nullable) return undefined
  if (field.path.length > MAX_REQUIRED_DEPTH) return `${field.path.at(-1)}`
  for (const key of keys) {
    const found = endlessKey(field.field([key]))
    if (found !== undefined) return found
  }
}

/** Walks the whole schema, so that a mistake deep inside shows now and not in mid-stream. */
function describe(schema: z.ZodType, source: string): Compiled {
  try {
    const key = endlessKey(createStream({ schema }))
    if (key !== undefined) {
      const message = `"${key}" must contain itself without end. Make it optional or nullable.`
      return { problem: { message, line: lineAt(source, Math.max(0, source.indexOf(key))) } }
    }
    return { schema, jsonSchema: z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) }
  } catch (thrown) {
    const { message, line } = problemOf(thrown)
    const isInsideZod = thrown instanceof TypeError && !thrown.stack?.includes(SCRIPT_NAME)
    if (!isInsideZod) return { problem: { message, line } }
    const hint = 'A member is not a zod schema. Is a () missing, as in z.string()?'
    const uncalled = source.search(/(\bz|\))\.[a-z][\w.]*\s*[,})]/)
    return { problem: { message: hint, line: lineAt(source, Math.max(0, uncalled)) } }
  }
}

function compileJson(source: string): Compiled {
  const json = createStream({ strict: true })
  json.write(source)
  json.end()
  if (json.error && /:\s*z\.\w/.test(source)) {
    return { problem: { message: 'Put these members in z.object({ … }).', line: 1 } }
  }
  if (json.error) {
    const { code, message, offset = 0 } = json.error
    const said = code === 'truncated' ? 'The JSON is not closed.' : message.split(' Near: ')[0]
    return { problem: { message: said ?? message, line: lineAt(source, offset) } }
  }
  const jsonSchema = json.value as z.core.JSONSchema.JSONSchema
  const mistake = findMistake(jsonSchema)
  if (mistake) {
    return { problem: { message: mistake.message, line: lineOfPath(source, mistake.path) } }
  }
  const described = describe(z.fromJSONSchema(jsonSchema, draftOf(jsonSchema)), source)
  return described.problem ? described : { ...described, jsonSchema }
}

/** Places a syntax error, for which the engine gives no line. `errorAt` is the editor's parser's. */
function syntaxProblem(message: string, source: string, errorAt: number | undefined): Problem {
  const end = source.trimEnd().length
  if (errorAt !== undefined) {
    const said = errorAt < end ? message : 'A bracket or quote is not closed.'
    return { message: said, line: lineAt(source, Math.min(errorAt, end)) }
  }
  const enumAt = source.search(/\benum\s+\w+\s*\{/)
  if (enumAt >= 0) {
    const said = "A TypeScript enum cannot run here. Write z.enum(['a', 'b']) in its place."
    return { message: said, line: lineAt(source, enumAt) }
  }
  // Such as a name that is declared twice.
  const name = /'(\w+)'/.exec(message)?.[1]
  const declared = [...source.matchAll(RegExp(`(const|let|function)\\s+${name}\\b`, 'g'))].at(-1)
  return { message, line: lineAt(source, declared?.index ?? 0) }
}

function compileCode(source: string): Compiled {
  const { name, runnable, errorAt } = readScript(source)
  let run: (zod: typeof z, tick: () => void) => unknown
  try {
    // In a block, so that the code may declare a `z` of its own.
    const body = `'use strict';{${runnable}\n;return ${name}}\n//# sourceURL=${SCRIPT_NAME}`
    run = new Function('z', TICK, body) as typeof run
  } catch (thrown) {
    return { problem: syntaxProblem(problemOf(thrown).message, source, errorAt) }
  }

  let report: (problem: Problem) => void
  const runaway = new Promise<Problem>((resolve) => {
    report = resolve
  })
  const schema = run(
    z,
    createWatchdog((error) => report(problemOf(error))),
  )
  if (schema instanceof z.ZodType) return { ...describe(schema, source), runaway }
  const message = 'This gives no zod schema. End with one, such as z.object({ … }).'
  return { problem: { message, line: lineAt(source, source.trimEnd().length) } }
}

/** Turns zod code or JSON Schema into a schema. It runs the code, and never throws. */
export function compile(source: string): Compiled {
  try {
    if (!source.trim()) return {}
    return isCode(source) ? compileCode(source) : compileJson(source)
  } catch (thrown) {
    return { problem: problemOf(thrown) }
  }
}
