import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { parseTurn } from '../index.ts'
import { byteByByte, errorOf } from '../readers/testing/replies.ts'
import { relayed, restored, viewOf } from './testing/views.ts'

const corpus = process.env.FIELDSTREAM_CORPUS
const read = (file) => readFileSync(join(corpus, 'turns', file), 'utf8')
const ADAPTERS = {
  bedrock: 'fromBedrock',
  cohere: 'fromCohere',
  'gemini-interactions': 'fromGeminiInteractions',
}

describe.skipIf(!corpus)('recorded turns', () => {
  test.each(corpus ? JSON.parse(read('index.json')) : [{}])('$file', async (recording) => {
    const turn = parseTurn(byteByByte(read(recording.file)))
    const adapter = ADAPTERS[recording.format]
    if (adapter) return expect((await errorOf(turn)).message).toContain(adapter)

    const live = relayed(turn)
    const parts = await turn.done()
    const of = (type) => parts.filter((part) => part.type === type)
    const textOf = (type) =>
      of(type)
        .map(({ text }) => text.value)
        .join('')
    expect(textOf('text')).toBe(recording.text)
    expect(textOf('reasoning')).toBe(recording.reasoning)
    expect(of('tool').map(({ name, input }) => ({ name, input: input.value }))).toEqual(
      recording.calls,
    )
    expect(await viewOf(live)).toEqual(await viewOf(turn))
    expect(await viewOf(restored(turn))).toEqual(await viewOf(turn))
  })
})
