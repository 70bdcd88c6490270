import { z } from 'zod'

type JsonSchema = z.core.JSONSchema.JSONSchema
type Path = (string | number)[]

/** What is wrong in a JSON Schema, and the path to it. */
export interface Mistake {
  readonly message: string
  readonly path: Path
}

/** Without one of these, zod lets anything pass. */
const DECIDING = ['type', '$ref', 'enum', 'const', 'anyOf', 'oneOf', 'allOf', 'not']
const UNIONS = ['anyOf', 'oneOf', 'allOf']
const HOLDING_MANY = ['$defs', 'definitions', 'properties', 'prefixItems', ...UNIONS]

/** The options under which zod finds `definitions` in a schema that names no draft. */
export function draftOf(root: JsonSchema): { defaultTarget: 'draft-7' } | undefined {
  return root.definitions && !root.$defs ? { defaultTarget: 'draft-7' } : undefined
}

/** Every schema in `schema` with its path, the innermost first. */
function* walk(schema: unknown, path: Path): Generator<[unknown, Path]> {
  for (const [keyword, held] of Object.entries(schema instanceof Object ? schema : {})) {
    const isList = Array.isArray(held)
    if (HOLDING_MANY.includes(keyword) || (keyword === 'items' && isList)) {
      for (const [key, each] of Object.entries(held instanceof Object ? held : {})) {
        yield* walk(each, [...path, keyword, isList ? Number(key) : key])
      }
    } else if (keyword === 'items' || keyword === 'additionalProperties') {
      yield* walk(held, [...path, keyword])
    }
  }
  yield [schema, path]
}

/** Why `schema` is none, or would check nothing though it is meant to. */
function misreading(schema: unknown, path: Path): string | undefined {
  if (typeof schema === 'boolean') return undefined
  if (!(schema instanceof Object) || Array.isArray(schema)) {
    return `"${path.at(-1)}" must be a schema, such as { "type": "string" }.`
  }
  // The members of a union may add to a type that is given around them.
  if (DECIDING.some((it) => it in schema) || UNIONS.includes(`${path.at(-2)}`)) return undefined
  if ('properties' in schema) return 'Add "type": "object", or the properties are not checked.'
  if ('items' in schema) return 'Add "type": "array", or the items are not checked.'
  if (path.length || !Object.keys(schema).length) return undefined
  return 'This JSON has no "type", so it checks nothing. If it is output, paste it below.'
}

function zodRefusal(schema: unknown, root: JsonSchema): string | undefined {
  // Empty definitions, so that a mistake in one is not laid on what refers to it.
  const names = Object.keys(root.$defs ?? root.definitions ?? {})
  const $defs = Object.fromEntries(names.map((name) => [name, {}]))
  const alone = schema === root ? root : { ...Object(schema), $schema: root.$schema, $defs }
  try {
    z.fromJSONSchema(alone, draftOf(root))
  } catch (thrown) {
    return (thrown as Error).message
  }
}

/** The first mistake in a JSON Schema. zod does not say where one is, and passes over some. */
export function findMistake(root: JsonSchema): Mistake | undefined {
  const refusal = zodRefusal(root, root)
  for (const [schema, path] of walk(root, [])) {
    const isRefused = refusal && zodRefusal(schema, root) === refusal
    const message = misreading(schema, path) ?? (isRefused && refusal)
    if (message) return { message, path }
  }
}
