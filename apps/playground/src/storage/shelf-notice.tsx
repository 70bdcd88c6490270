import { type ReactNode, useSyncExternalStore } from 'react'
import { Notice } from '../shell/notice.tsx'
import type { Shelf } from './shelf.ts'

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

/** Says why nothing is being saved, and offers the ways out. */
export function ShelfNotice<T>({ shelf }: { shelf: Shelf<T> }): ReactNode {
  const trouble = useSyncExternalStore(shelf.subscribe, () => shelf.trouble)
  if (!trouble) return null
  const { message, unread } = trouble
  return (
    <Notice text={message}>
      {unread !== undefined && (
        <>
          <button type="button" onClick={() => download(`${shelf.key}.json`, unread)}>
            Download it
          </button>
          <button type="button" onClick={() => shelf.discard()}>
            Discard it
          </button>
        </>
      )}
    </Notice>
  )
}
