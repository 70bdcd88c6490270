import { readFileSync } from 'node:fs'
import { join } from 'node:path'

const corpus = process.env.FIELDSTREAM_CORPUS
const read = (file) => readFileSync(join(corpus, 'recordings', file), 'utf8')

/** Real vendor streams with their right results. Empty without FIELDSTREAM_CORPUS. */
export const recordings = corpus
  ? JSON.parse(read('index.json')).map((entry) => ({
      ...entry,
      body: read(entry.file),
      code: { complete: undefined, error: 'provider', refusal: 'refusal', truncated: 'truncated' }[
        entry.outcome
      ],
    }))
  : []
