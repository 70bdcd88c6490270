/** Code has run away after this long in one go, if it has also made this many steps. */
const LIMIT = { milliseconds: 1000, ticks: 1_000_000 }
/** Past this, the count does not matter: each step may be slow. */
const HARD_LIMIT = 4000

/** Calls `callback` once the page is free again. Unlike a timer, a hidden tab does not delay it. */
function whenFree(callback: () => void): void {
  const { port1, port2 } = new MessageChannel()
  port1.onmessage = () => {
    port1.close()
    callback()
  }
  port2.postMessage(null)
}

/**
 * Returns the function that a schema's code calls in every loop and function. Once that code has
 * held the page for too long, it throws, then and ever after, so that `catch` cannot keep it going.
 */
export function createWatchdog(onRunaway: (error: Error) => void): () => void {
  let start: number | undefined
  let ticks = 0
  let runaway: Error | undefined

  return () => {
    if (runaway) throw runaway
    if (start === undefined) {
      start = Date.now()
      ticks = 0
      whenFree(() => {
        start = undefined
      })
    }
    const limit = ++ticks > LIMIT.ticks ? LIMIT.milliseconds : HARD_LIMIT
    if (Date.now() - start <= limit) return
    runaway = new Error('This code ran for too long and was stopped. Is there an endless loop?')
    onRunaway(runaway)
    throw runaway
  }
}
