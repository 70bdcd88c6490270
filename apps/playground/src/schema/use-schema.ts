import { useEffect, useMemo, useState } from 'react'
import { type Compiled, compile } from './compile.ts'
import { markRunning } from './hang-marker.ts'

/** Compiles `source`, and withdraws the schema if one of its refinements runs away later. */
export function useSchema(source: string, isRisky: boolean): Compiled {
  const compiled = useMemo(() => {
    if (isRisky) markRunning()
    return compile(source)
  }, [source, isRisky])

  const [stopped, setStopped] = useState<{ of: Compiled; result: Compiled }>()
  useEffect(() => {
    compiled.runaway?.then((problem) => setStopped({ of: compiled, result: { problem } }))
  }, [compiled])
  return stopped?.of === compiled ? stopped.result : compiled
}
