/**
 * Milliseconds of processor time in script, from a trace. The `ScriptDuration` metric leaves out
 * promise callbacks, which is where every contender parses.
 */
function scriptTime(trace) {
  const events = JSON.parse(trace)
    .traceEvents.filter(({ name, tdur }) => tdur && /^(FunctionCall|RunMicrotasks)$/.test(name))
    .sort((a, b) => a.ts - b.ts || b.dur - a.dur)
  let total = 0
  let end = 0
  for (const { ts, dur, tdur } of events) {
    const isNested = ts < end
    if (isNested) continue
    total += tdur
    end = ts + dur
  }
  return total / 1000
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
