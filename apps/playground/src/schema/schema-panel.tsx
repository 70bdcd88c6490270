import type { ReactNode } from 'react'
import { Panel } from '../shell/panel.tsx'
import { isCode, type Problem } from './compile.ts'
import { SchemaEditor } from './schema-editor.tsx'

interface Props {
  source: string
  problem: Problem | undefined
  onChange(source: string): void
}

/** The schema's editor, and what is wrong with the schema. */
export function SchemaPanel({ source, problem, onChange }: Props): ReactNode {
  const language = isCode(source) ? 'zod' : source.trim() ? 'JSON Schema' : 'None'
  return (
    <Panel title="Schema" className="schema" tools={<span className="hint">{language}</span>}>
      <SchemaEditor source={source} problem={problem} onChange={onChange} />
      <p className="problem" role="status">
        {problem && `Line ${problem.line}: ${problem.message}`}
        {problem && <small>Until this is mended, the output plays with no schema.</small>}
      </p>
    </Panel>
  )
}
