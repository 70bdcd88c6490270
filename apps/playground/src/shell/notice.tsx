import type { ReactNode } from 'react'

/** Something that the person must know, and the buttons that deal with it. */
export function Notice({ text, children }: { text: string; children?: ReactNode }): ReactNode {
  return (
    <div className="notice">
      <p role="alert">{text}</p>
      {children}
    </div>
  )
}
