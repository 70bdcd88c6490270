import type { StreamError } from 'fieldstream'
import { StreamingTurn } from 'fieldstream/react'
import { memo, type ReactNode } from 'react'
import { Blocks } from './parts/blocks.tsx'
import { Daylight, Savings } from './parts/calls.tsx'
import { CannedMark, Prose, Thought } from './parts/prose.tsx'
import type { ChatTurn } from './tools.ts'
import { WaitForAll } from './underneath/wait-for-all.tsx'

/** A question, and the turn that answers it. */
export interface Exchange {
  readonly question: string
  readonly turn: ChatTurn
}

const TOOLS = { daylight: Daylight, savings: Savings, show: Blocks }

function ending({ code, message }: StreamError): ReactNode {
  return code === 'aborted' ? <p className="hint">Stopped.</p> : <p role="alert">{message}</p>
}

function Answer({ turn }: { turn: ChatTurn }): ReactNode {
  return (
    <StreamingTurn
      from={turn}
      className="answer"
      text={Prose}
      reasoning={Thought}
      tools={TOOLS}
      data={CannedMark}
      placeholder={<p className="hint pulsing">Thinking…</p>}
      fallback={ending}
    />
  )
}

/** One exchange. It renders once: each part and field inside it subscribes by itself. */
export const Message = memo(function Message(props: Exchange & { compares: boolean }): ReactNode {
  const { question, turn, compares } = props
  return (
    <article>
      <h2 className="question" dir="auto">
        {question}
      </h2>
      <Answer turn={turn} />
      {compares && (
        <WaitForAll turn={turn}>
          <Answer turn={turn} />
        </WaitForAll>
      )}
    </article>
  )
})
