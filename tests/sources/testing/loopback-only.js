import { expect } from 'vitest'

// An SDK can fetch more than its base URL: LangChain downloads a vocabulary to estimate tokens.
const { fetch } = globalThis
globalThis.fetch = async (input, init) => {
  expect(new URL(input.url ?? input).hostname).toBe('127.0.0.1')
  return fetch(input, init)
}
