import { useEffect, useState } from 'react'

/** The names of the providers that have a key, and of the one that the chat asks. */
export interface ServerModels {
  readonly ready: readonly string[]
  readonly chat?: string
  /** Why the chat cannot ask the provider that was chosen for it. */
  readonly chatTrouble?: string
}

const NONE: ServerModels = { ready: [] }

/** Asks the dev server which providers it can use. `undefined` until it has answered. */
export function useServerModels(): ServerModels | undefined {
  const [models, setModels] = useState(import.meta.env.DEV ? undefined : NONE)
  useEffect(() => {
    if (!import.meta.env.DEV) return
    fetch('/api/providers')
      .then((response) => response.json())
      .then(setModels, () => setModels(NONE))
  }, [])
  return models
}
