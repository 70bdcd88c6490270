import type { ReactNode } from 'react'
import type { Work } from '../storage/work.ts'
import { EXAMPLES, type Example } from './examples/index.ts'

interface Props {
  work: Work
  onPick(example: Example): void
  onRestore: (() => void) | undefined
}

/** The examples, and the way back to the work that one of them replaced. */
export function ExamplePicker({ work, onPick, onRestore }: Props): ReactNode {
  return (
    <section className="examples" aria-label="Examples">
      {EXAMPLES.map((example) => (
        <button
          key={example.name}
          type="button"
          aria-pressed={example.schema === work.schema && example.output === work.output}
          onClick={() => onPick(example)}
        >
          {example.name}
        </button>
      ))}
      {onRestore && (
        <button type="button" onClick={onRestore}>
          Restore my work
        </button>
      )}
    </section>
  )
}
