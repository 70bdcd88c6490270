import { useEffect, useEffectEvent, useState } from 'react'

/** Takes the files dropped anywhere on the page. Returns whether one is being dragged over it. */
export function useFileDrop(onFiles: (files: File[]) => void): boolean {
  const [isOver, setOver] = useState(false)
  const handle = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    // The editor would insert the file into the schema.
    event.stopPropagation()
    setOver(event.type === 'dragover' || (event.type === 'dragleave' && !!event.relatedTarget))
    if (event.type === 'drop') onFiles([...event.dataTransfer.files])
  })

  useEffect(() => {
    const listening = new AbortController()
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, (event) => handle(event), { capture: true, signal: listening.signal })
    }
    return () => listening.abort()
  }, [])
  return isOver
}
