import { type ReactNode, useState } from 'react'
import { Choice } from '../shell/choice.tsx'
import { Panel } from '../shell/panel.tsx'
import { Switch } from '../shell/switch.tsx'
import type { Work } from '../storage/work.ts'
import { FAULT_NAMES, FAULTS } from './faults.ts'
import { LiveForm, type Question } from './live-form.tsx'
import { MAX_OUTPUT, type Part } from './read-output.ts'

const WHOLE_TURN = -1
const SOURCES = ['Text', 'Live model'] as const

interface Props {
  work: Work
  parts: readonly Part[]
  /** Whether the output can also be played as a whole turn. */
  hasTurn: boolean
  hasSchema: boolean
  onEdit(changes: Partial<Work>): void
  onFiles(files: File[]): void
  onSample(): void
  onAsk(question: Question): void
}

/** Where the output to test with comes from, and the faults to put into it. */
export function OutputPanel(props: Props): ReactNode {
  const { work, parts, hasTurn, hasSchema, onEdit, onFiles, onSample, onAsk } = props
  const [source, setSource] = useState<(typeof SOURCES)[number]>('Text')

  // Faults are put into one part's text, so they and the whole turn exclude each other.
  function choose(part: number): void {
    onEdit(part === WHOLE_TURN ? { playsTurn: true, faults: [] } : { playsTurn: false, part })
  }

  return (
    <Panel
      title="Model output"
      className="output"
      tools={<Choice label="Source" options={SOURCES} value={source} onChange={setSource} />}
    >
      <div className="source" hidden={source !== 'Text'}>
        <textarea
          aria-label="Output text"
          placeholder="Paste a model’s output or a captured stream, or drop a file on the page."
          spellCheck={false}
          value={work.output}
          onChange={({ target: { value } }) => {
            // The file reader has the words for output that is too long.
            if (value.length > MAX_OUTPUT) onFiles([new File([value], 'The pasted text')])
            else onEdit({ output: value, part: 0, playsTurn: !work.faults.length })
          }}
        />
        <div className="row">
          <label className="button">
            Open or drop a file
            <input
              type="file"
              multiple
              className="visually-hidden"
              onChange={({ target }) => {
                onFiles([...(target.files ?? [])])
                target.value = ''
              }}
            />
          </label>
          <button type="button" disabled={!hasSchema} onClick={onSample}>
            Generate a sample
          </button>
          {(hasTurn || parts.length > 1) && (
            <select
              aria-label="Part of the stream to play"
              value={hasTurn && work.playsTurn ? WHOLE_TURN : work.part}
              onChange={({ target }) => choose(Number(target.value))}
            >
              {hasTurn && <option value={WHOLE_TURN}>The whole turn</option>}
              {parts.map(({ label }, index) => (
                <option key={label} value={index}>
                  {label}
                </option>
              ))}
            </select>
          )}
        </div>
      </div>
      <div className="source" hidden={source !== 'Live model'}>
        <LiveForm hasSchema={hasSchema} onAsk={onAsk} />
      </div>

      <fieldset className="faults">
        <legend>Faults</legend>
        {FAULT_NAMES.map((name) => (
          <Switch
            key={name}
            label={FAULTS[name].label}
            isOn={work.faults.includes(name)}
            onChange={(isOn) => {
              const others = work.faults.filter((each) => each !== name)
              onEdit({ faults: isOn ? [...others, name] : others, playsTurn: false })
            }}
          />
        ))}
      </fieldset>
    </Panel>
  )
}
