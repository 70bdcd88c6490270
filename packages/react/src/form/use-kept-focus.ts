import { useState } from 'react'

/** A ref that hands the focus and the caret to the element that replaces its own. */
export function useKeptFocus(): (element: HTMLElement | null) => void {
  return useState(() => {
    let current: HTMLInputElement | null = null
    let caret: [number | null, number | null] | undefined
    return (element: HTMLElement | null): void => {
      // React lets go of an element before removing it, so it still has the focus here.
      if (current && (current.getRootNode() as Document).activeElement === current) {
        caret = [current.selectionStart, current.selectionEnd]
      }
      current = element as HTMLInputElement | null
      if (!current || !caret) return
      current.focus({ preventScroll: true })
      if (current.selectionStart != null) current.setSelectionRange(...caret)
      caret = undefined
    }
  })[0]
}
