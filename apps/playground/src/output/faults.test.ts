import { parseStream } from 'fieldstream'
import { describe, expect, test } from 'vitest'
import { relayEvent } from '../playback/recording.ts'
import { compile } from '../schema/compile.ts'
import { EXAMPLES } from './examples/index.ts'
import { withFaults } from './faults.ts'
import { partsOf } from './read-output.ts'
import { reversed } from './reverse.ts'

describe.each(EXAMPLES)('$name', ({ schema, output }) => {
  async function play(change) {
    const { text, ending } = change((await partsOf(output))[0])
    const events = [relayEvent.start(), relayEvent.text(text), relayEvent.end(ending)]
    const stream = parseStream(events, { schema: compile(schema).schema })
    await stream.done().catch(() => {})
    return stream
  }
  const playWith = (...faults) => play((recording) => withFaults(recording, faults))

  test.each([
    ['wrong-type', 'validation'],
    ['cut-off', 'truncated'],
    ['provider', 'provider'],
  ])('%s ends in %s', async (fault, code) => {
    expect((await playWith(fault)).error?.code).toBe(code)
  })

  test.each(['broken-syntax', 'fence'])('%s is repaired', async (fault) => {
    const [clean, faulty] = [await playWith(), await playWith(fault)]
    expect([clean.status, faulty.status]).toEqual(['complete', 'complete'])
    expect(faulty.value).toEqual(clean.value)
    expect(faulty.text).not.toBe(clean.text)
    expect(faulty.repairs).not.toEqual([])
  })

  test('reversing changes the order alone', async () => {
    const [clean, turned] = [await playWith(), await play(reversed)]
    expect(Object.entries(turned.value)).toEqual(Object.entries(clean.value).reverse())
  })
})
