import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { render, renderHook } from '@testing-library/react'
import { createTurn, parseStream, toResponse } from 'fieldstream'
import { expect, test } from 'vitest'
import * as full from './index.ts'
import * as lite from './lite.ts'
import { frame, until } from './testing/frames.ts'
import { recipe } from './testing/model.ts'

const SOUP = { title: 'Soup', serves: 2, steps: [] }
const MESSY = "Sure!\n```json\n{title: 'Soup', steps: [],}\n```"

async function ended(source) {
  const { result } = renderHook(() => lite.useStreamedObject({ schema: recipe, source }))
  await frame(result.current.submit)
  await until(() => expect(result.current.isLoading).toBe(false))
  return result.current
}

test('is a client module with the names of the full entry', () => {
  expect(readFileSync(join(import.meta.dirname, 'lite.ts'), 'utf8')).toMatch(/^'use client'\n/)
  expect(Object.keys(lite).sort()).toEqual(Object.keys(full).sort())
})

test('reads valid JSON, and what a clean relay has mended', async () => {
  expect((await ended(() => JSON.stringify(SOUP))).result).toEqual(SOUP)
  const relay = () => toResponse(parseStream(MESSY, { schema: recipe }), { clean: true })
  expect((await ended(relay)).result).toEqual(SOUP)
})

test('names the mend for text that needs the full import', async () => {
  expect((await ended(() => MESSY)).error.message).toContain('clean')
})

test("follows a host's value", () => {
  const { result, rerender } = renderHook(lite.useStreamedObject, {
    initialProps: { value: { title: 'Soup', serves: 1 }, done: false },
  })
  expect(result.current.object).toEqual({ title: 'Soup' })
  rerender({ value: { title: 'Soup', serves: 12 }, done: true })
  expect(result.current.result).toEqual({ title: 'Soup', serves: 12 })
})

test('draws a relayed turn', async () => {
  const server = createTurn({ schema: recipe })
  const initial = toResponse(server, { clean: true })
  const Page = () => (
    <lite.StreamingTurn
      from={lite.useStreamedTurn({ initial, schema: recipe }).turn}
      answer={Title}
    />
  )
  const Title = ({ part }) => <lite.StreamingField from={part.stream} path="title" />
  const { container } = render(<Page />)
  await frame(() => server.read(MESSY).then(() => server.end()))
  await until(() => expect(container.firstElementChild.dataset.status).toBe('complete'))
  expect(container.textContent).toMatch(/^Sure!\s*Soup$/)
})
