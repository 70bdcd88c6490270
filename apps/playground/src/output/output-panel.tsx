import { type ReactNode, useState } from 'react'
import { Choice } from '../shell/choice.tsx'
import { Panel } from '../shell/panel.tsx'
import { Switch } from '../shell/switch.tsx'
import type { Work } from '../storage/work.ts'
import { FAULT_NAMES, FAULTS } from './faults.ts'
import { LiveForm, type Question } from './live-form.tsx'
import { MAX_OUTPUT, type Part } from './read-output.ts'

const SOURCES = ['Text', 'Live model'] as const

interface Props {
  work: Work
  parts: readonly Part[]
  hasSchema: boolean
  onEdit(changes: Partial<Work>): void
  onFiles(files: File[]): void
  onSample(): void
  onAsk(question: Question): void
}

/** Where the output to test with comes from, and the faults to put into it. */
export function OutputPanel(props: Props): ReactNode {
  const { work, parts, hasSchema, onEdit, onFiles, onSample, onAsk } = props
  const [source, setSource] = useState<(typeof SOURCES)[number]>('Text')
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
            else onEdit({ output: value, part: 0 })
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
          {parts.length > 1 && (
            <select
              aria-label="Part of the stream to play"
              value={work.part}
              onChange={({ target }) => onEdit({ part: Number(target.value) })}
            >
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
              onEdit({ faults: isOn ? [...others, name] : others })
            }}
          />
        ))}
      </fieldset>
    </Panel>
  )
}
