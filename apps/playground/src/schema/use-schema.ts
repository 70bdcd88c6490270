import { useEffect, useMemo, useState } from 'react'
import { compile } from './compile.ts'
import type { Compiled } from './compiled.ts'
import { markRunning } from './hang-marker.ts'

/**
 * Compiles `source`, and again if its library had to be fetched. It withdraws the schema if one of
 * its refinements runs away later.
 */
export function useSchema(source: string, choice: number, isRisky: boolean): Compiled {
  const [arrived, setArrived] = useState<Promise<unknown>>()
  const compiled = useMemo(() => {
    if (isRisky) markRunning()
    return compile(source, choice)
  }, [source, choice, isRisky, arrived])

  const [stopped, setStopped] = useState<{ of: Compiled; result: Compiled }>()
  useEffect(() => {
    compiled.loading?.then(() => setArrived(compiled.loading))
    compiled.runaway?.then((problem) => setStopped({ of: compiled, result: { problem } }))
  }, [compiled])
  return stopped?.of === compiled ? stopped.result : compiled
}
