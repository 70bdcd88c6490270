import { type KeyboardEvent, type PointerEvent, type ReactNode, useState } from 'react'

const KEY_STEP = 24
const MIN_SIZE = 120
const ARROWS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }

interface Props {
  label: string
  /** Names the size: the grid around the splitter reads it from `--name`. */
  name: string
  /** The edge of its pane on which it lies. The pane is the element before it. */
  edge: 'right' | 'bottom' | 'left' | 'top'
}

/** A handle that resizes a pane, by dragging or with the arrow keys. A double click resets it. */
export function Splitter({ label, name, edge }: Props): ReactNode {
  const [share, setShare] = useState(50)
  const isUpright = edge === 'left' || edge === 'right'
  const direction = edge === 'right' || edge === 'bottom' ? 1 : -1
  const sizeOf = (element: Element | null): number =>
    element?.getBoundingClientRect()[isUpright ? 'width' : 'height'] ?? 0

  const measure = (handle: HTMLElement): void =>
    setShare(
      Math.round((100 * sizeOf(handle.previousElementSibling)) / sizeOf(handle.parentElement)),
    )

  function move(handle: HTMLElement, distance: number): void {
    const size = Math.max(MIN_SIZE, sizeOf(handle.previousElementSibling) + direction * distance)
    handle.parentElement?.style.setProperty(`--${name}`, `${size}px`)
    measure(handle)
  }

  function drag({
    currentTarget: handle,
    pointerId,
    clientX,
    clientY,
  }: PointerEvent<HTMLElement>): void {
    if (!handle.hasPointerCapture(pointerId)) return
    const { x, y, width, height } = handle.getBoundingClientRect()
    move(handle, isUpright ? clientX - x - width / 2 : clientY - y - height / 2)
  }

  function nudge(event: KeyboardEvent<HTMLElement>): void {
    const steps = ARROWS[event.key]
    if (!steps) return
    event.preventDefault()
    move(event.currentTarget, steps * KEY_STEP)
  }

  return (
    <hr
      className={`splitter ${edge}`}
      data-name={name}
      tabIndex={0}
      aria-label={label}
      aria-orientation={isUpright ? 'vertical' : 'horizontal'}
      aria-valuenow={share}
      onFocus={(event) => measure(event.currentTarget)}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={drag}
      onKeyDown={nudge}
      onDoubleClick={(event) =>
        event.currentTarget.parentElement?.style.removeProperty(`--${name}`)
      }
    />
  )
}
