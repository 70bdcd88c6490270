/** Hidden tabs get no animation frames, so a timer stands in after this long. */
const HIDDEN_TAB_MS = 100
const FRAME_MS = 16

// One queue for every stream: React batches whatever changes in one callback into one commit.
const tasks = /* @__PURE__ */ new Set<() => void>()
let frame: number | undefined
let timer: ReturnType<typeof setTimeout> | undefined
/** The `setTimeout` that set the timer, and when. */
let setWith: unknown
let setAt = 0

function cancelFrame(): void {
  clearTimeout(timer)
  if (frame) globalThis.cancelAnimationFrame?.(frame)
}

/** A test that swaps or clears its fake timers loses ours, and would stop every stream for good. */
function mayTimerBeLost(): boolean {
  return setWith !== setTimeout || Date.now() - setAt > HIDDEN_TAB_MS
}

/** Runs `task` in the next frame, once however often it is asked for. */
export function schedule(task: () => void): void {
  if (!tasks.size || mayTimerBeLost()) {
    setWith = setTimeout
    setAt = Date.now()
    // A timer that is merely late is left to fire: a hidden tab may never reach a newer one.
    if (frame) globalThis.cancelAnimationFrame?.(frame)
    frame = globalThis.requestAnimationFrame?.(flush)
    timer = setTimeout(flush, frame === undefined ? FRAME_MS : HIDDEN_TAB_MS)
  }
  tasks.add(task)
}

/** Takes back a scheduled task. The last one out leaves no timer behind. */
export function unschedule(task: () => void): void {
  if (tasks.delete(task) && !tasks.size) cancelFrame()
}

/** Runs the next frame's tasks now. */
export function flush(): void {
  const due = [...tasks]
  tasks.clear()
  cancelFrame()
  for (const task of due) task()
}
