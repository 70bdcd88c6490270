import type { Schema } from 'fieldstream'
import { STRUCTURED } from './anthropic/dialect.ts'
import { byName } from './by-name.ts'
import type { ProviderName } from './create-provider.ts'
import { GEMINI } from './google/dialect.ts'
import { OLLAMA } from './ollama/dialect.ts'
import { COMPATIBLE, STRICT } from './openai/dialect.ts'
import { convertSchema } from './schema/convert.ts'
import type { Dialect } from './schema/dialect.ts'
import { Inexpressible, type SchemaNote, toJsonSchema } from './schema/json-schema.ts'

/** What a vendor would make of a schema. */
export interface SchemaCheck {
  /** What would be sent. With problems nothing is, and this is as much as could be converted. */
  readonly jsonSchema: Record<string, unknown>
  /** What was rewritten, or is left to our own validation. */
  readonly changes: readonly SchemaNote[]
  /** What the vendor would refuse. A request would fail with the first. */
  readonly problems: readonly SchemaNote[]
}

const DIALECTS: Record<ProviderName, Dialect> = {
  openai: STRICT,
  anthropic: STRUCTURED,
  claude: STRUCTURED,
  google: GEMINI,
  ollama: OLLAMA,
  huggingface: COMPATIBLE,
}

/** The branches of a union share a path, so the same note can be made twice. */
const distinct = (notes: SchemaNote[]): SchemaNote[] => [
  ...new Map(notes.map((note) => [JSON.stringify(note), note])).values(),
]

const isJsonSchema = (schema: unknown): boolean =>
  typeof schema === 'object' &&
  schema !== null &&
  !Array.isArray(schema) &&
  !('~standard' in schema)

/**
 * Converts `schema`, a Standard Schema or a JSON Schema, as the provider called `vendor` does in its
 * default mode. It needs no key, SDK or network, and throws only for an unknown name.
 *
 * @example
 * expect(checkSchema(recipe, 'openai').problems).toEqual([])
 */
export function checkSchema(schema: Schema | object, vendor: ProviderName): SchemaCheck {
  const dialect = byName(DIALECTS, vendor)
  const changes: SchemaNote[] = []
  const problems: SchemaNote[] = []
  let jsonSchema = {}
  try {
    const given = isJsonSchema(schema) ? { jsonSchema: schema } : { schema: schema as Schema }
    const root = toJsonSchema(given, (problem) => problems.push(problem))
    // A type that JSON lacks has become "anything", which is no second problem.
    const reported = new Set(problems.map(({ path }) => JSON.stringify(path)))
    jsonSchema = convertSchema(root, dialect, {
      change: (change) => changes.push(change),
      problem: (problem) => reported.has(JSON.stringify(problem.path)) || problems.push(problem),
    }).schema
  } catch (error) {
    const malformed = { path: [], message: `It is not a well-formed JSON Schema. ${error}` }
    problems.push(error instanceof Inexpressible ? error.problem : malformed)
  }
  return { jsonSchema, changes: distinct(changes), problems: distinct(problems) }
}
