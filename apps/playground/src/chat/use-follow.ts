import { type RefObject, useEffect, useRef, useState } from 'react'

/** A scroll position is fractional, and so never quite at the end. */
const SLACK = 2

interface Follow {
  /** For the element that scrolls. Its one child holds what grows. */
  readonly scroller: RefObject<HTMLElement | null>
  readonly isFollowing: boolean
  /** Goes to the end, and follows it again. */
  follow(): void
}

/** Keeps a scroller at its end as it grows, from the time it is there until it is scrolled up. */
export function useFollow(): Follow {
  const scroller = useRef<HTMLElement>(null)
  const [isFollowing, setFollowing] = useState(true)

  useEffect(() => {
    const element = scroller.current as HTMLElement
    let follows = true
    let lastTop = 0

    // Growth never moves the position up, so only the person can have, by whatever means.
    function notice(): void {
      const { scrollTop, scrollHeight, clientHeight } = element
      const isAtEnd = scrollHeight - clientHeight - scrollTop < SLACK
      follows = isAtEnd || (follows && scrollTop >= lastTop)
      lastTop = scrollTop
      setFollowing(follows)
    }

    const sizes = new ResizeObserver(() => {
      notice()
      if (follows) element.scrollTop = element.scrollHeight
      lastTop = element.scrollTop
    })
    for (const each of [element, ...element.children]) sizes.observe(each)
    element.addEventListener('scroll', notice)
    return () => {
      sizes.disconnect()
      element.removeEventListener('scroll', notice)
    }
  }, [])

  function follow(): void {
    scroller.current?.scrollTo(0, scroller.current.scrollHeight)
    // The scroll's own event comes a frame later, by when the end may have moved on.
    scroller.current?.dispatchEvent(new Event('scroll'))
  }

  return { scroller, isFollowing, follow }
}
