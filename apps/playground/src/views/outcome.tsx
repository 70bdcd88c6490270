import type { StreamError } from 'fieldstream'
import type { ReactNode } from 'react'

interface Props {
  status: string | undefined
  error: StreamError | undefined
  /** Whether a schema was applied. Without one, well-formed JSON proves nothing. */
  isChecked: boolean
  /** An offer to mend the error. */
  children?: ReactNode
}

/** A status, and the error if there is one. */
export function Outcome({ status, error, isChecked, children }: Props): ReactNode {
  const isUnchecked = status === 'complete' && !isChecked
  return (
    <div className="outcome" role="status">
      <span className={`status ${isUnchecked ? 'unchecked' : status}`}>
        {isUnchecked ? 'not checked' : status}
      </span>
      {error && (
        <p>
          <code>{error.code}</code> {error.message} {children}
        </p>
      )}
    </div>
  )
}
