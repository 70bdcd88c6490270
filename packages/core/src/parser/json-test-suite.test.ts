import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { chunkings, play } from '../testing/chunking.ts'

const corpus = process.env.FIELDSTREAM_CORPUS

test.skipIf(!corpus)(
  "JSONTestSuite's valid documents pass at every split, as text and bytes",
  () => {
    const folder = join(corpus, 'jsontestsuite')
    const names = readdirSync(folder).filter((name) => name.endsWith('.json'))
    expect(names.length).toBeGreaterThan(90)
    for (const name of names) {
      const text = readFileSync(join(folder, name), 'utf8')
      for (const chunks of chunkings(text)) {
        for (const strict of [false, true]) {
          const { status, value, repairs } = play(chunks, { strict })
          expect({ status, value, repairs }, name).toEqual({
            status: 'complete',
            value: JSON.parse(text),
            repairs: [],
          })
        }
      }
    }
  },
)
