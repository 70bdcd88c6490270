import { type ReactNode, useEffect, useState } from 'react'
import { ExamplePicker } from './output/example-picker.tsx'
import { type Example, isExampleSchema } from './output/examples/index.ts'
import type { Question } from './output/live-form.tsx'
import { OutputPanel } from './output/output-panel.tsx'
import { readFile } from './output/read-output.ts'
import { useFileDrop } from './output/use-file-drop.ts'
import { toOutput } from './playback/recording.ts'
import { postJson } from './playback/transport.ts'
import { usePlayer } from './playback/use-player.ts'
import { markRunning } from './schema/hang-marker.ts'
import { sampleOf } from './schema/sample.ts'
import { SchemaPanel } from './schema/schema-panel.tsx'
import { useSchema } from './schema/use-schema.ts'
import { Choice } from './shell/choice.tsx'
import { Notice } from './shell/notice.tsx'
import { TopBar } from './shell/top-bar.tsx'
import { ShelfNotice } from './storage/shelf-notice.tsx'
import { AS_SENT, type Opening, useWork, workShelf } from './storage/use-work.ts'
import { TakeAway } from './take-away.tsx'
import { Stage } from './views/stage.tsx'

const HOLDS = {
  link: 'This schema is code from a link, and has not been run. Read it first: it can do all that this page can, and use your model keys.',
  hang: 'The page may have hung on this schema last time, so it has not been run. Look for a regular expression that backtracks.',
}
/** A narrow screen shows one of these at a time. */
const SIDES = ['Result', 'Schema and output'] as const

/** The whole playground: a schema and some output on one side, their stream on the other. */
export function Playground({ opening }: { opening: Opening }): ReactNode {
  const { work, edit, replace, restore } = useWork(opening)
  const isRisky = !work.hold && !isExampleSchema(work.schema)
  const { schema, jsonSchema, problem } = useSchema(work.hold ? '' : work.schema, isRisky)
  const { player, parts } = usePlayer(work, schema)
  const [trouble, setTrouble] = useState(opening.trouble)
  const [side, setSide] = useState<(typeof SIDES)[number]>(SIDES[work.hold ? 1 : 0])
  const isDropping = useFileDrop(openFile)

  // A schema also runs whenever text arrives.
  useEffect(() => (isRisky ? player.subscribe(markRunning) : undefined), [player, isRisky])

  function play(changes: Parameters<typeof replace>[0]): void {
    setTrouble(undefined)
    setSide('Result')
    if (changes.output === work.output) player.replay()
    replace({ ...AS_SENT, ...changes })
  }

  function pick({ schema, output }: Example): void {
    play({ schema, output, hold: undefined })
  }

  function openFile(file: File): void {
    readFile(file).then(
      (output) => play({ output }),
      (error: Error) => setTrouble(error.message),
    )
  }

  async function ask(question: Question): Promise<void> {
    setSide('Result')
    const body = { ...question, jsonSchema }
    const recording = await player.follow((signal) => postJson('/api/live', body, signal))
    if (recording) replace({ ...AS_SENT, output: toOutput(recording) })
  }

  return (
    <>
      <TopBar page="Playground">
        <TakeAway work={work} schema={schema} />
      </TopBar>
      <main className="playground" data-side={side} data-dropping={isDropping || undefined}>
        <div className="notices">
          <ShelfNotice shelf={workShelf} />
          {trouble && (
            <Notice text={trouble}>
              <button type="button" onClick={() => setTrouble(undefined)}>
                Dismiss
              </button>
            </Notice>
          )}
          {work.hold && (
            <Notice text={HOLDS[work.hold]}>
              <button type="button" onClick={() => edit({ hold: undefined })}>
                Run the schema
              </button>
            </Notice>
          )}
        </div>
        <ExamplePicker work={work} onPick={pick} onRestore={restore} />
        <Choice label="Show" options={SIDES} value={side} onChange={setSide} />
        <div className="inputs">
          <SchemaPanel
            source={work.schema}
            problem={problem}
            onChange={(it) => edit({ schema: it })}
          />
          <OutputPanel
            work={work}
            parts={parts}
            hasSchema={!!jsonSchema}
            onEdit={edit}
            onFile={openFile}
            onSample={() => jsonSchema && play({ output: sampleOf(jsonSchema) })}
            onAsk={ask}
          />
        </div>
        <Stage player={player} work={work} onEdit={edit} />
      </main>
    </>
  )
}
