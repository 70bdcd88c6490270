const SCRIPT = /^(FunctionCall|RunMicrotasks)$/
const LAYOUT = /^(UpdateLayoutTree|Layout)$/

/** The events that lie inside no other. */
function outermost(events) {
  let end = 0
  return events
    .toSorted((a, b) => a.ts - b.ts || b.dur - a.dur)
    .filter(({ ts, dur }) => {
      if (ts < end) return false
      end = ts + dur
      return true
    })
}

/**
 * Milliseconds of processor time in script, from a trace, without the layout that it forces. The
 * `ScriptDuration` metric leaves out promise callbacks, which is where every contender parses.
 */
function scriptTime(trace) {
  const events = JSON.parse(trace).traceEvents.filter(({ tdur }) => tdur)
  const timeIn = (...kinds) =>
    outermost(events.filter(({ name }) => kinds.some((kind) => kind.test(name)))).reduce(
      (total, { tdur }) => total + tdur / 1000,
      0,
    )
  return timeIn(SCRIPT, LAYOUT) - timeIn(LAYOUT)
}

/** Milliseconds of processor time that `page` spends during `work`: in script, and on its main thread. */
export async function timeInPage(page, work) {
  const browser = page.context().browser()
  const devTools = await page.context().newCDPSession(page)
  await browser.startTracing(page, { categories: ['devtools.timeline', 'v8.execute'] })
  await devTools.send('Performance.enable', { timeDomain: 'threadTicks' })
  await work()
  const { metrics } = await devTools.send('Performance.getMetrics')
  const script = scriptTime(await browser.stopTracing())
  return { script, thread: metrics.find((each) => each.name === 'TaskDuration').value * 1000 }
}
