/** Hidden tabs get no animation frames, so a timer stands in after this long. */
const HIDDEN_TAB_MS = 100
const FRAME_MS = 16

// One queue for every stream: React batches whatever changes in one callback into one commit.
const tasks = /* @__PURE__ */ new Set<() => void>()
let frame: number | undefined
let timer: ReturnType<typeof setTimeout> | undefined

function cancelFrame(): void {
  clearTimeout(timer)
  if (frame) globalThis.cancelAnimationFrame?.(frame)
}

/** Runs `task` in the next frame, once however often it is asked for. */
export function schedule(task: () => void): void {
  if (!tasks.size) {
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
