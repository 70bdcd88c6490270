import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { outcomeOf } from '../packages/core/src/testing/chunking.ts'
import fieldCases from '../packages/core/src/testing/field-cases.json' with { type: 'json' }
import { finding, refusing, repairing } from '../packages/core/src/testing/repair-cases.ts'

test('shortens internal members, and none that users, React, zod or a vendor know', () => {
  const dist = new URL('../dist/', import.meta.url)
  const shortened = readdirSync(dist, { recursive: true })
    .filter((file) => file.endsWith('.js'))
    .flatMap(
      (file) => readFileSync(new URL(file, dist), 'utf8').match(/(?<=^\/\/ \S+ is )\w+$/gm) ?? [],
    )
  expect(shortened).toContain('rootKind')
  const known =
    'inputTokens skipInvalid toJSON getDerivedStateFromError __zod_globalRegistry finish_reason destroy'
  expect(known.split(' ').filter((name) => shortened.includes(name))).toEqual([])
})

test('the build reads every case as the source does', async () => {
  const libraries = await Promise.all([
    import('../dist/core/src/index.js'),
    import('../packages/core/src/index.ts'),
  ])
  const cases = [
    ...fieldCases,
    ...[...finding, ...repairing, ...refusing].map(([text]) => ({ text })),
  ]
  for (const { text, schema, options } of cases) {
    const [built, source] = libraries.map(({ createStream }) => {
      const stream = createStream({ ...options, schema: schema && z.fromJSONSchema(schema) })
      for (const unit of text) stream.write(unit)
      stream.end()
      return outcomeOf(stream)
    })
    expect(built, text).toEqual(source)
  }
})
