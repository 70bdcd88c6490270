import { describe, expect, test } from 'vitest'
import { parseStream, parseToolCalls } from '../index.ts'
import { recordings } from './testing/recordings.ts'
import { byteByByte, collect, errorOf } from './testing/replies.ts'

const payloads = (body) => body.match(/^(data: )?{".*/gm).map((it) => it.replace(/^data: /, ''))

describe.skipIf(recordings.length === 0)('recordings', () => {
  test('are all here', () => expect(recordings.length).toBeGreaterThanOrEqual(30))

  describe.each(recordings)('$file', ({ file, body, code, expect: value, tools }) => {
    const forms = { whole: () => new Response(body), 'a byte at a time': () => byteByByte(body) }
    // Its error stands outside the events.
    if (file !== 'gemini-error.sse') {
      forms['as objects'] = () => payloads(body).map((it) => JSON.parse(it))
      forms['as NDJSON'] = () => byteByByte(payloads(body).join('\n'))
    }

    test.each(Object.keys(forms))('%s', async (form) => {
      const stream = parseStream(forms[form]())
      expect((await errorOf(stream))?.code).toBe(code)
      if (code) return
      expect(stream.value).toEqual(value)
      expect(stream.repairs).toEqual([])
      expect(stream.usage.inputTokens).toBeGreaterThan(0)
      expect(stream.usage.outputTokens).toBeGreaterThan(0)
    })

    if (!tools) return
    test('tool calls', async () => {
      const calls = await collect(parseToolCalls(body))
      expect(calls.map(({ name }) => name)).toEqual(tools.map(({ name }) => name))
      expect(new Set(calls.map(({ id }) => id)).size).toBe(tools.length)
      for (const [index, { stream }] of calls.entries()) {
        expect((await errorOf(stream))?.code).toBe(code)
        if (code) expect(stream.text).toBe(tools[index].partialArguments)
        else expect(stream.value).toEqual(tools[index].arguments)
      }
    })
  })
})
