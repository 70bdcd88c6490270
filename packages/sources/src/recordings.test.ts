import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fromBedrock, fromCohere, fromGeminiInteractions, fromMistral } from 'fieldstream/sources'
import { describe, expect, test } from 'vitest'
import { readTurn } from './testing/script.ts'

const corpus = process.env.FIELDSTREAM_CORPUS
const read = (file) => readFileSync(join(corpus, 'turns', file), 'utf8')

const ADAPTERS = {
  bedrock: fromBedrock,
  cohere: fromCohere,
  'gemini-interactions': fromGeminiInteractions,
}
const adapterFor = ({ file, format }) =>
  file.startsWith('mistral') ? fromMistral : ADAPTERS[format]
const recordings = corpus ? JSON.parse(read('index.json')).filter(adapterFor) : []

describe.skipIf(!corpus)('public recordings', () => {
  test('are there for each vendor', () => {
    expect(new Set(recordings.map(adapterFor)).size).toBe(4)
  })

  test.each(recordings)('$file', async (recording) => {
    const source = adapterFor(recording)(new Response(read(recording.file)))
    const { parts, error } = await readTurn(source, { tools: undefined })
    const all = (type) => parts.flatMap(([kind, text]) => (kind === type ? text : [])).join('')
    const calls = parts.filter(([kind]) => kind !== 'text' && kind !== 'reasoning')
    expect(error).toBeUndefined()
    expect(recording).toMatchObject({
      text: all('text'),
      reasoning: all('reasoning'),
      calls: calls.map(([name, input]) => ({ name, input })),
    })
  })
})
