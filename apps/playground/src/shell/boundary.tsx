import { Component, type ReactNode } from 'react'
import { Notice } from './notice.tsx'

/** Keeps a schema that cannot be drawn from taking the rest of the page with it. */
export class Boundary extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {}

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: `This cannot be drawn: ${error}` }
  }

  override render(): ReactNode {
    const { failure } = this.state
    return failure ? <Notice text={failure} /> : this.props.children
  }
}
