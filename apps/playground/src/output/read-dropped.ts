import { type SchemaFile, schemaIn } from '../schema/schema-file.ts'
import { isCapture, readFile } from './read-output.ts'

/** What a file holds: a schema, or else output. Rejects with words for a person. */
export async function readDropped(file: File): Promise<SchemaFile | { output: string }> {
  const text = await readFile(file)
  // A vendor's reply can quote the schema that it was asked for.
  const schema = (await isCapture(text)) ? undefined : schemaIn(file.name, text)
  return schema ?? { output: text }
}
