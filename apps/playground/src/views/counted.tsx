import { type ElementType, type ReactNode, useLayoutEffect, useRef } from 'react'

interface Props {
  tag?: ElementType
  className?: string | undefined
  onCommit(): void
  children?: ReactNode
}

/**
 * The element that holds one value, on both sides of the comparison. It reports every render that
 * React commits, and flashes if it is inside `[data-flash]`.
 */
export function Counted({ tag: Tag = 'span', onCommit, ...props }: Props): ReactNode {
  const element = useRef<HTMLElement>(null)
  useLayoutEffect(() => {
    onCommit()
    if (!element.current?.closest('[data-flash]')) return
    element.current.animate([{ backgroundColor: '#ffb02e66', offset: 0 }], 350)
  })
  return <Tag {...props} ref={element} />
}
