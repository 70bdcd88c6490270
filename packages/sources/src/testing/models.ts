import { argumentsOf, pieces } from './script.ts'

// One step of the script, as each model's API sends it.

const reasonOf = ({ isCutOff, calls }, [cutOff, calling, done]) =>
  isCutOff ? cutOff : calls.length > 0 ? calling : done

export function bedrock(step) {
  const block = (contentBlockIndex, deltas, start) => [
    ...(start ? [{ contentBlockStart: { contentBlockIndex, start } }] : []),
    ...deltas.map((delta) => ({ contentBlockDelta: { contentBlockIndex, delta } })),
    { contentBlockStop: { contentBlockIndex } },
  ]
  return [
    { messageStart: { role: 'assistant' } },
    ...block(
      0,
      pieces(step.reasoning).map((text) => ({ reasoningContent: { text } })),
    ),
    ...block(
      1,
      pieces(step.text).map((text) => ({ text })),
    ),
    ...step.calls.flatMap((call, at) =>
      block(
        2 + at,
        pieces(argumentsOf(call)).map((input) => ({ toolUse: { input } })),
        {
          toolUse: { toolUseId: call.id, name: call.name },
        },
      ),
    ),
    { messageStop: { stopReason: reasonOf(step, ['max_tokens', 'tool_use', 'end_turn']) } },
    { metadata: { usage: { inputTokens: 3, cacheReadInputTokens: 7, outputTokens: 5 } } },
  ]
}

export function cohere(step) {
  const event = (type, index, message) => ({ type, index, delta: { message } })
  const content = (index, type, text) => [
    event('content-start', index, { content: { type, [type]: '' } }),
    ...pieces(text).map((piece) => event('content-delta', index, { content: { [type]: piece } })),
    { type: 'content-end', index },
  ]
  const finish_reason = reasonOf(step, ['MAX_TOKENS', 'TOOL_CALL', 'COMPLETE'])
  return [
    event('message-start', undefined, {
      role: 'assistant',
      content: [],
      tool_plan: '',
      tool_calls: [],
    }),
    ...content(0, 'thinking', step.reasoning),
    ...content(1, 'text', step.text),
    ...step.calls.flatMap((call, index) => [
      event('tool-call-start', index, {
        tool_calls: { id: call.id, type: 'function', function: { name: call.name, arguments: '' } },
      }),
      ...pieces(argumentsOf(call)).map((piece) =>
        event('tool-call-delta', index, { tool_calls: { function: { arguments: piece } } }),
      ),
      { type: 'tool-call-end', index },
    ]),
    {
      type: 'message-end',
      delta: { finish_reason, usage: { tokens: { input_tokens: 10, output_tokens: 5 } } },
    },
  ]
}

/** Chat Completions' chunks around `deltas`. */
export function chatChunks(step, deltas) {
  const chunk = (delta, finish_reason = null) => ({
    id: step.id,
    object: 'chat.completion.chunk',
    model: 'm',
    choices: [{ index: 0, delta, finish_reason }],
  })
  return [
    chunk({ role: 'assistant', content: '' }),
    ...deltas.map((delta) => chunk(delta)),
    {
      ...chunk({}, reasonOf(step, ['length', 'tool_calls', 'stop'])),
      usage: { prompt_tokens: 10, completion_tokens: 5, total_tokens: 15 },
    },
  ]
}

/** Its calls come whole, and may all have the same index. */
export const mistral = (step) =>
  chatChunks(step, [
    ...pieces(step.reasoning).map((text) => ({
      content: [{ type: 'thinking', thinking: [{ type: 'text', text }] }],
    })),
    ...pieces(step.text).map((content) => ({ content })),
    {
      tool_calls: step.calls.map((call) => ({
        id: call.id,
        function: { name: call.name, arguments: argumentsOf(call) },
      })),
    },
  ])

export function interactions(step) {
  const part = (index, start, deltas) => [
    { event_type: 'step.start', index, step: start },
    ...deltas.map((delta) => ({ event_type: 'step.delta', index, delta })),
    { event_type: 'step.stop', index },
  ]
  const toText = (text) => ({ type: 'text', text })
  const status = reasonOf(step, ['incomplete', 'requires_action', 'completed'])
  const usage = { total_input_tokens: 10, total_output_tokens: 3, total_thought_tokens: 2 }
  return [
    { event_type: 'interaction.created', interaction: { id: step.id, status: 'in_progress' } },
    ...part(
      0,
      { type: 'thought' },
      pieces(step.reasoning).map((text) => ({ type: 'thought_summary', content: toText(text) })),
    ),
    ...part(1, { type: 'model_output' }, pieces(step.text).map(toText)),
    ...step.calls.flatMap((call, at) =>
      part(
        2 + at,
        { type: 'function_call', id: call.id, name: call.name, arguments: {} },
        pieces(argumentsOf(call)).map((piece) => ({ type: 'arguments_delta', arguments: piece })),
      ),
    ),
    { event_type: 'interaction.completed', interaction: { id: step.id, status, usage } },
  ]
}

/** Anthropic's content blocks. */
export const blocksOf = ({ reasoning, text, calls }) => [
  ...(reasoning ? [{ type: 'thinking', thinking: reasoning, signature: 's' }] : []),
  ...(text ? [{ type: 'text', text }] : []),
  ...calls.map(({ id, name, input }) => ({ type: 'tool_use', id, name, input })),
]

export function anthropic(step) {
  function deltasOf({ type, input, [type]: text }) {
    if (!input) return pieces(text).map((piece) => ({ type: `${type}_delta`, [type]: piece }))
    return pieces(JSON.stringify(input)).map((partial_json) => ({
      type: 'input_json_delta',
      partial_json,
    }))
  }
  const usage = { input_tokens: 10, output_tokens: 0 }
  const stop_reason = reasonOf(step, ['max_tokens', 'tool_use', 'end_turn'])
  return [
    {
      type: 'message_start',
      message: { id: step.id, type: 'message', role: 'assistant', model: 'm', content: [], usage },
    },
    ...blocksOf(step).flatMap((block, index) => [
      {
        type: 'content_block_start',
        index,
        content_block: { ...block, ...(block.input ? { input: {} } : { [block.type]: '' }) },
      },
      ...deltasOf(block).map((delta) => ({ type: 'content_block_delta', index, delta })),
      { type: 'content_block_stop', index },
    ]),
    { type: 'message_delta', delta: { stop_reason }, usage: { output_tokens: 5 } },
    { type: 'message_stop' },
  ]
}
