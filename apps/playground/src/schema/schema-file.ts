import { readAsData } from './compile.ts'
import { findDefinitions } from './data/definitions.ts'

/** A schema that came in a file. */
export interface SchemaFile {
  readonly source: string
  /** Whether it is code in a file whose name does not say so, which its owner may not expect. */
  readonly isSurprise: boolean
}

const CODE_FILE = /\.([cm]?[jt]sx?|py)$/i
const CODE_LINE =
  /^[ \t]*(\/[/*]|#|@\w|["']use |[zv]\.\w|type\(|(import|from|export|const|let|var|function|enum|interface|type|class) \S|\w+ *= )/m
const SCHEMA_CODE =
  /^(import .*["'](zod|valibot|arktype)|((export )?(const \w+ = |default ))?([zv]\.\w+|type)\(|class \w+\(BaseModel|(export )?interface \w)/m
/** Output can have a `type` or `properties` too, but not in a schema's way. */
function isSurelySchema(schema: Record<string, unknown>): boolean {
  const inner = [schema.items, schema.anyOf, schema.oneOf, Object.values(Object(schema.properties))]
  const declares = (it: unknown): boolean => findDefinitions(it).length > 0
  return '$schema' in schema || '$ref' in schema || inner.flat().some(declares)
}

/** The schema in a file's text, less a title above it. Gives nothing for a model's output. */
export function schemaIn(fileName: string, text: string): SchemaFile | undefined {
  const data = readAsData(text)
  if (data && 'value' in data) {
    const found = findDefinitions(data.value)
    const isSchema = found.some(({ jsonSchema }) => isSurelySchema(jsonSchema))
    return isSchema ? { source: text, isSurprise: false } : undefined
  }
  if (/schema/i.test(fileName) && data) return { source: text, isSurprise: false }

  const source = text.slice(Math.max(0, text.search(CODE_LINE)))
  if (CODE_FILE.test(fileName)) return { source, isSurprise: false }
  const isReply = /^\s*[{[]|^```/m.test(text)
  return !isReply && SCHEMA_CODE.test(source) ? { source, isSurprise: !data } : undefined
}
