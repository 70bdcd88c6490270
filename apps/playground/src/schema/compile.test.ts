import { describe, expect, test } from 'vitest'
import { compile } from './compile.ts'

describe('compile', () => {
  test.each([
    ['an expression', 'z.object({ a: z.string() })'],
    ['a closing comment', 'z.object({ a: z.string() }) // done'],
    ['the last variable', 'const a = z.string()\nconst b = z.object({ a })'],
    ['`schema`', 'const schema = z.object({ a: z.string() })\nconst other = z.number()'],
    ['a default export', "import * as z from 'zod'\nexport default z.object({ a: z.string() })"],
    [
      'TypeScript',
      `import { z } from 'zod'
       interface A { a: string }
       const keys = ['a'] as const
       const text = (min: number): z.ZodString => z.string().min(min)
       export const a: z.ZodType<A> = z.object({ [keys[0]!]: text(1) }) satisfies object
       export type B = z.infer<typeof a>`,
    ],
    ['a getter', 'const a = z.object({ a: z.string(), get next() { return a.optional() } })'],
    ['JSON Schema', '{"type": "object", "properties": {"a": {"type": "string"}}}'],
  ])('takes %s', (_, source) => {
    const { schema, problem } = compile(source)
    expect(problem).toBeUndefined()
    expect([{ a: 'x' }, { a: 1 }].map((it) => schema.safeParse(it).success)).toEqual([true, false])
  })

  test.each([
    ['z.object({\n  a: z.strnig(),\n})', 2, 'strnig'],
    ['z.object({\n  a: z.string()\n  b: z.string(),\n})', 3, 'Unexpected'],
    ['z.object({\n  a: z.string(),', 2, 'not closed'],
    ['z.object({ a: z.string })', 1, 'Is a () missing'],
    ['\n42', 2, 'no zod schema'],
    ['const n = z.object({\n  get next() { return n },\n})', 2, '"next" must contain itself'],
    ['throw null', 1, 'null'],
    ['const f = () => f()\nf()', 1, 'call stack'],
    ['{\n  "type": "object",\n}', 2, 'trailing-comma'],
    ['{"type": "thing"}', 1, 'thing'],
  ])('places the mistake in %j', (source, line, words) => {
    const { schema, problem } = compile(source)
    expect([schema, problem]).toEqual([
      undefined,
      { line, message: expect.stringContaining(words) },
    ])
  })

  test.each([
    'while (true) {}',
    'for (;;);',
    'do; while (1)',
    'while (true) try { while (true) {} } catch {}',
    '[...(function* () { for (;;) yield* [] })()]',
  ])('stops %j', (source) => {
    expect(compile(source).problem?.message).toContain('endless loop')
  })

  test('never evaluates what begins like JSON', () => {
    expect(compile('{ globalThis.hasRun = true }').problem).toBeDefined()
    expect(globalThis.hasRun).toBeUndefined()
  })
})
