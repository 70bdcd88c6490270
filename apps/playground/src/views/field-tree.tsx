import { memo, type ReactNode } from 'react'
import { MAX_ROWS, type Row, type Trace } from '../playback/trace.ts'
import { useReadings } from '../playback/use-readings.ts'
import { Panel, Scroller } from '../shell/panel.tsx'

/** A field's own key, indented by its depth. */
export function FieldName({ row }: { row: Row }): ReactNode {
  const { path } = row.field
  return (
    <th
      scope="row"
      title={path.join('.')}
      style={{ textIndent: Math.min(path.length - 1, 8) * 12 }}
    >
      {path.at(-1)}
    </th>
  )
}

const TreeRow = memo(function TreeRow({ row }: { row: Row }): ReactNode {
  const { field, status, issues, renders } = row
  return (
    <>
      <tr data-path={field.path.join('.')}>
        <FieldName row={row} />
        <td>
          <span className={`status ${status}`}>{status}</span>
        </td>
        <td>{renders || ''}</td>
      </tr>
      {issues.length > 0 && (
        <tr className="issue">
          <td colSpan={3}>{issues.join('; ')}</td>
        </tr>
      )}
    </>
  )
})

/** Every field, with its status, its issues and how often its value has rendered. */
export function FieldTree({ trace }: { trace: Trace }): ReactNode {
  const rows = useReadings(trace).rows.slice(1)
  const count = rows.length < MAX_ROWS ? rows.length : `The first ${MAX_ROWS}`
  return (
    <Panel title="Fields" className="tree" tools={<span className="hint">{count}</span>}>
      <Scroller>
        <table>
          <thead>
            <tr>
              <th scope="col">Path</th>
              <th scope="col">Status</th>
              <th scope="col">Renders</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <TreeRow key={JSON.stringify(row.field.path)} row={row} />
            ))}
          </tbody>
        </table>
      </Scroller>
    </Panel>
  )
}
