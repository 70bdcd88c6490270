import { cleanup, configure } from '@testing-library/react'
import { afterEach, beforeEach, expect, vi } from 'vitest'
import { installFrames } from './frames.ts'

configure({ asyncUtilTimeout: 20_000 })

// Any warning from React fails the test that caused it.
beforeEach(() => {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true)
  vi.spyOn(console, 'error')
  installFrames()
})

afterEach(() => {
  cleanup()
  const warnings = [...vi.mocked(console.error).mock.calls]
  vi.useRealTimers()
  vi.restoreAllMocks()
  vi.unstubAllGlobals()
  expect(warnings).toEqual([])
})
