import { createStream, describeField, type Field } from 'fieldstream'
import { compileCode, isFromScript, problemOf } from './code/compile-code.ts'
import type { Compiled } from './compiled.ts'
import { compileData } from './data/compile-data.ts'
import { isPython, type Literal, readLiteral } from './data/literal.ts'
import { type Problem, problemAt } from './problem.ts'
import { toJsonSchema } from './to-json-schema.ts'

const MAX_REQUIRED_DEPTH = 50
const PYTHON_CLASS = /^class (\w+)(\(.*\))?:/gm

function adviceForPython(source: string): Problem | undefined {
  const last = [...source.matchAll(PYTHON_CLASS)].at(-1)
  if (!last) return undefined
  const [, name, bases = ''] = last
  const call = bases.includes('BaseModel')
    ? `${name}.model_json_schema()`
    : `pydantic.TypeAdapter(${name}).json_schema()`
  return problemAt(
    source,
    last.index,
    `Python cannot run here. Paste what this prints: print(${call})`,
  )
}

/** What `source` says without being run. Gives nothing for code. */
export function readAsData(source: string): Literal | Problem | undefined {
  const advice = adviceForPython(source)
  const literal = advice ?? readLiteral(source)
  if (advice || (literal && 'value' in literal)) return literal
  if (isPython(source)) {
    return literal ?? { message: 'Python cannot run here. Paste the schema’s dict alone.', line: 1 }
  }
  if (!/^\s*(\{|\[\s*\{)/.test(source)) return undefined
  const hasZod = /^\s*\{.*:\s*z\.\w/s.test(source)
  return hasZod ? { message: 'Put these members in z.object({ … }).', line: 1 } : literal
}

/** Whether `source` has to be run. Anything else is only data, and is never evaluated. */
export const isCode = (source: string): boolean => !!source.trim() && !readAsData(source)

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
function examine(compiled: Compiled, source: string): Compiled {
  const { schema, choices } = compiled
  if (!schema) return compiled
  try {
    const key = endlessKey(createStream({ schema }))
    if (key === undefined) {
      return { ...compiled, jsonSchema: compiled.jsonSchema ?? toJsonSchema(schema) }
    }
    const message = `"${key}" must contain itself without end. Make it optional or nullable.`
    return { choices, problem: problemAt(source, source.indexOf(key), message) }
  } catch (thrown) {
    if (!(thrown instanceof TypeError) || isFromScript(thrown)) throw thrown
    const uncalled = source.search(/(\b[zv]|\))\.[a-z][\w.]*\s*[,})]/)
    const hint = 'A member is not a schema. Is a () missing, as in z.string()?'
    return { choices, problem: problemAt(source, uncalled, hint) }
  }
}

/**
 * Turns what a person pasted into a schema: the `choice`th, if it holds several. It runs code, and
 * never throws.
 */
export function compile(source: string, choice = 0): Compiled {
  try {
    if (!source.trim()) return {}
    const data = readAsData(source)
    if (data && 'message' in data) return { problem: data }
    return examine(data ? compileData(data, choice) : compileCode(source, choice), source)
  } catch (thrown) {
    return { problem: problemOf(thrown) }
  }
}
