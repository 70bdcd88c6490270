import { Component, type ReactNode } from 'react'

interface Props {
  /** A case that threw on half a value is tried once more when this turns true. */
  isComplete: boolean
  fallback(error: unknown): ReactNode
  children: ReactNode
}

interface State {
  isComplete: boolean
  failure?: { error: unknown } | undefined
}

/** Keeps what one case throws from the rest of the page. */
export class CaseBoundary extends Component<Props, State> {
  override state: State = { isComplete: this.props.isComplete }

  static getDerivedStateFromError(error: unknown): Partial<State> {
    return { failure: { error } }
  }

  static getDerivedStateFromProps({ isComplete }: Props, state: State): State | null {
    return isComplete === state.isComplete ? null : { isComplete, failure: undefined }
  }

  override render(): ReactNode {
    const { failure } = this.state
    return failure ? this.props.fallback(failure.error) : this.props.children
  }
}
