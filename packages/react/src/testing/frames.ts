import { act } from '@testing-library/react'
import { vi } from 'vitest'

const realSetTimeout = setTimeout
const callbacks = new Map<number, () => void>()
let lastId = 0

/** Hands frames and timers to the test, so that render counts do not depend on the machine. */
export function installFrames() {
  callbacks.clear()
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  vi.stubGlobal('requestAnimationFrame', (callback: () => void) => {
    callbacks.set(++lastId, callback)
    return lastId
  })
  vi.stubGlobal('cancelAnimationFrame', (id: number) => callbacks.delete(id))
}

/** Lets promises and other tasks run, with no frame. */
export const tick = () => new Promise((resolve) => realSetTimeout(resolve))

/** Runs the callbacks that wait for a frame, outside `act`. */
export function paint() {
  const due = [...callbacks.values()]
  callbacks.clear()
  for (const callback of due) callback()
}

/** Runs `action`, lets what it started settle, and then shows one frame. */
export async function frame(action?: () => unknown) {
  await act(async () => {
    action?.()
    await tick()
  })
  await act(async () => paint())
}

/** Writes `text` to a stream and shows one frame. */
export const write = (stream: { write(text: string): void }, text: string) =>
  frame(() => stream.write(text))

/** Ends a stream with `text` and shows one frame. */
export const finish = (stream: { write(text: string): void; end(): void }, text = '') =>
  frame(() => {
    stream.write(text)
    stream.end()
  })

/** Shows frames until `assertion` holds. */
export async function until(assertion: () => unknown) {
  const deadline = Date.now() + 20_000
  for (;;) {
    await frame()
    try {
      return assertion()
    } catch (error) {
      if (Date.now() > deadline) throw error
    }
  }
}
