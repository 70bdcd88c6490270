import { type ReactNode, useId } from 'react'

interface Props {
  title: string
  className: string
  /** Shown beside the title. */
  tools?: ReactNode
  children: ReactNode
}

/** One titled region of the page. */
export function Panel({ title, className, tools, children }: Props): ReactNode {
  const id = useId()
  return (
    <section className={`panel ${className}`} aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  )
}

/** The part of a panel that scrolls. */
export function Scroller({ children }: { children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard scrolls only what it can focus
    <div className="scroller" tabIndex={0}>
      {children}
    </div>
  )
}
