import type { Repair } from 'fieldstream'
import { memo, type ReactNode } from 'react'
import type { Trace } from '../playback/trace.ts'
import { useReadings } from '../playback/use-readings.ts'
import { Panel, Scroller } from '../shell/panel.tsx'

/** Only this much of the end of the text is shown. */
const MAX_SHOWN = 30_000

/** A key with its colon, a string that may be open, or a number or literal. */
const TOKEN = /("(?:[^"\\]|\\.)*"\s*:|"(?:[^"\\]|\\.)*"?|-?\b\d[\d.eE+-]*|\b(?:true|false|null)\b)/

/** A repair has only a start. These say how much of its line it takes, and the others take a word. */
const EXTENTS: Record<string, RegExp> = {
  'surrounding-text': /.+?(?=\{\s*(["'“]|\w+\s*:)|\[\s*([[{"']|[-\d.]+,)|$)/s,
  reasoning: /.*?(<\/\w+>|\[\/THINK\]|◁\/think▷|<\|end\|>|$)/s,
  coerce: /"(?:[^"\\]|\\.)*"?|'[^']*'?|[\w.+-]+|./,
  comment: /^\/\*.*?\*\/|.*/,
}

type Mark = [column: number, kind: string, title: string]

function coloured(text: string): ReactNode[] {
  return text.split(TOKEN).map((token, index) => {
    if (index % 2 === 0) return token
    const isKey = token.endsWith(':')
    const name = token[0] !== '"' ? 'tok-number' : isKey ? 'tok-propertyName' : 'tok-string'
    return (
      <span key={index} className={name}>
        {token}
      </span>
    )
  })
}

/** `marks` is JSON, so that a line whose marks are the same is not drawn again. */
const Line = memo(function Line({ text, marks }: { text: string; marks: string }): ReactNode {
  const parts: ReactNode[] = []
  let at = 0
  const all: Mark[] = JSON.parse(marks)
  for (const [index, [column, kind, title]] of all.entries()) {
    const from = Math.max(at, column)
    const [word = ''] = text.slice(from).match(/\w+|./u) ?? []
    const [extent = word] = EXTENTS[kind]?.exec(text.slice(from)) ?? []
    const room = (all[index + 1]?.[0] ?? Infinity) - from
    const marked = extent.slice(0, Math.max(room, word.length))
    parts.push(
      text.slice(at, from),
      <mark key={parts.length} title={title} data-kind={kind}>
        {marked}
      </mark>,
    )
    at = from + marked.length
  }
  // A line that wraps keeps its indent.
  const indent = Math.min(text.search(/[^ ]|$/), 12)
  const style = { paddingLeft: `${indent}ch`, textIndent: `${-indent}ch` }
  return <div style={style}>{parts.length ? [...parts, text.slice(at)] : coloured(text)}</div>
})

function linesOf(text: string, marks: Mark[]): ReactNode[] {
  let start = Math.max(0, text.length - MAX_SHOWN)
  const shown = marks.filter(([offset]) => offset >= start).sort((a, b) => a[0] - b[0])
  return text
    .slice(start)
    .split('\n')
    .map((line) => {
      const from = start
      start += line.length + 1
      const next = shown.findIndex(([offset]) => offset >= start)
      const own = shown.splice(0, next < 0 ? shown.length : next)
      const columns = own.map(([offset, ...rest]) => [offset - from, ...rest])
      return <Line key={from} text={line} marks={JSON.stringify(columns)} />
    })
}

const KEY_BEFORE = /["']?([^"'{,\s][^"'{,]*?)["']?\s*:\s*$/

/** A coercion has its value's offset. One that read the key another way is marked on the key. */
function marksOf(repairs: readonly Repair[], text: string): Mark[] {
  const renamed = new Set<number>()
  return repairs.map(({ kind, offset, path }) => {
    if (!path) return [offset, kind, kind]
    const before = text.slice(Math.max(0, offset - 100), offset)
    const [written = '', key] = KEY_BEFORE.exec(before) ?? []
    const isKey = typeof path.at(-1) === 'string' && key !== path.at(-1) && !renamed.has(offset)
    if (isKey) renamed.add(offset)
    const title = `${kind} at ${path.join('.') || 'the root'}`
    return [isKey ? offset - written.length : offset, kind, title]
  })
}

function tally(repairs: readonly Repair[]): [string, number][] {
  const counts = new Map<string, number>()
  for (const { kind } of repairs) counts.set(kind, (counts.get(kind) ?? 0) + 1)
  return [...counts]
}

/** The model's text as it arrived, with each repair marked. */
export function RawText({ trace }: { trace: Trace }): ReactNode {
  const { text, repairs, error } = useReadings(trace)
  const marks = marksOf(repairs, text)
  if (error?.code === 'syntax' && error.offset !== undefined)
    marks.push([error.offset, 'error', 'error'])
  const length = `${text.length.toLocaleString('en')} characters`
  return (
    <Panel title="Raw text" className="raw" tools={<span className="hint">{length}</span>}>
      <Scroller>
        <div className="raw-text">
          {text.length > MAX_SHOWN && <p className="hint">Earlier text is not shown.</p>}
          {linesOf(text, marks)}
        </div>
      </Scroller>
      {repairs.length > 0 && (
        <ul className="repairs" aria-label="Repairs">
          {tally(repairs).map(([kind, count]) => (
            <li key={kind}>
              {kind}
              {count > 1 && ` × ${count}`}
            </li>
          ))}
        </ul>
      )}
    </Panel>
  )
}
