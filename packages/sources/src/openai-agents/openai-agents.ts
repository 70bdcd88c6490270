import type { Sink } from '@fieldstream/core'
import type { Source } from 'fieldstream'
import { type Adapter, adapt, type Startable } from '../adapt.ts'
import { cancellation } from '../failure.ts'
import { parseResult, wordsOf } from '../tool-result.ts'
import { type Item, type ModelEvent, readModelCall } from './model-call.ts'

interface RunEvent {
  type: string
  name?: string
  data?: ModelEvent
  item?: { rawItem?: Item; output?: unknown }
}

/** The SDK turns what a tool throws into a result with these words, and marks it in no other way. */
const TOOL_FAILED = 'An error occurred while running the tool.'

function readItem(sink: Sink, { name, item }: RunEvent): void {
  const { type = '', callId, status, ...rest } = item?.rawItem ?? {}
  if (name === 'tool_approval_requested') {
    sink.data('approval', { callId, name: rest.name, arguments: rest.arguments })
  }
  if (!callId || !/_(result|output)$/.test(type)) return
  const output = item?.output ?? Object(rest.output).text ?? rest.output
  const hasFailed =
    status === 'incomplete' || (typeof output === 'string' && output.startsWith(TOOL_FAILED))
  if (hasFailed) sink.outputError(callId, wordsOf(output))
  else sink.output(callId, parseResult(output))
}

const OPENAI_AGENTS: Adapter<RunEvent, { toStream?(): unknown; cancelled?: boolean }> = {
  takes: 'fromOpenAIAgents takes the result of run(agent, input, { stream: true }).',
  begins: ({ type }) => type?.endsWith('_stream_event'),
  mustFinish: true,
  open: (run) => ({
    events: run?.toStream?.() ?? run,
    // A run that its own signal stopped ends as if it were whole.
    checkEnd() {
      if (run.cancelled) throw cancellation()
    },
  }),
  read(sink) {
    let readModel = readModelCall(sink)
    return (event) => {
      if (event.data?.type === 'response_started') {
        sink.step()
        readModel = readModelCall(sink)
      }
      if (event.data) readModel(event.data)
      else readItem(sink, event)
    }
  },
}

/**
 * Reads a streamed run of the OpenAI Agents SDK, or its events as SSE or NDJSON.
 *
 * @example
 * parseTurn(fromOpenAIAgents(run(agent, input, { stream: true })))
 */
export function fromOpenAIAgents(run: Startable<Source>): Source {
  return adapt(run, OPENAI_AGENTS)
}
