type Path = readonly (string | number)[]
type Members = Record<string, unknown>

/** A JSON Schema, and what held it: a tool's definition, a response format or a whole request. */
export interface Definition {
  readonly jsonSchema: Members
  readonly path: Path
  /** Such as "an OpenAI tool". Missing where the schema stood alone. */
  readonly holder?: string | undefined
  readonly name?: string | undefined
}

/** The members in which vendors keep a schema, in camel case. */
const HOLDERS = new Map(
  Object.entries({
    schema: 'a response format',
    format: 'an Ollama format',
    parameters: 'an OpenAI tool',
    inputSchema: 'an MCP tool',
    outputSchema: 'an MCP tool’s result',
    json: 'a Bedrock tool',
    parametersJsonSchema: 'a Gemini function',
    responseSchema: 'a Gemini response schema',
    responseJsonSchema: 'a Gemini response schema',
  }),
)
const JSON_TYPE = /^(\w+\.)*(object|array|string|number|integer|boolean|null)$/i
const STRUCTURE = ['properties', '$ref', 'anyOf', 'any_of', 'oneOf', 'allOf', 'enum', 'const']
/** Deeper than any request holds a schema. Code can also give a value that holds itself. */
const MAX_DEPTH = 8

/** `min_items` as `minItems`. Google's API takes either spelling. */
export const camelCase = (key: string): string =>
  key.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase())

function isJsonSchema(value: Members): boolean {
  const hasType = [value.type].flat().some((it) => typeof it === 'string' && JSON_TYPE.test(it))
  return hasType || STRUCTURE.some((keyword) => keyword in value)
}

function holderOf(path: Path, { type }: Members): string | undefined {
  const keys = path.filter((key) => typeof key === 'string')
  const key = keys.at(-1) ?? ''
  if (key === 'input_schema') return 'an Anthropic tool'
  const isGemini = keys.map(camelCase).includes('functionDeclarations') || /[A-Z]/.test(`${type}`)
  return key === 'parameters' && isGemini ? 'a Gemini function' : HOLDERS.get(camelCase(key))
}

function search(value: unknown, path: Path, outerName?: string): Definition[] {
  if (!(value instanceof Object) || '~standard' in value || path.length > MAX_DEPTH) return []
  if (Array.isArray(value)) return value.flatMap((item, at) => search(item, [...path, at]))
  const members = value as Members
  if (isJsonSchema(members)) {
    const holder = holderOf(path, members)
    const isListed = path.every((key) => typeof key === 'number')
    const name = outerName ?? (typeof members.title === 'string' ? members.title : undefined)
    return holder || isListed ? [{ jsonSchema: members, path, holder, name }] : []
  }
  const name = typeof members.name === 'string' ? members.name : outerName
  return Object.entries(members).flatMap(([key, held]) => search(held, [...path, key], name))
}

/** Each JSON Schema in `value`: itself, or those of the formats, tools or request that it is. */
export const findDefinitions = (value: unknown): Definition[] => search(value, [])
