/**
 * Writes one made-up reply in each vendor's format. A reply has `text` pieces, `calls` whose
 * `args` pieces interleave where the format allows, and an `ending`: stop, length, refusal or
 * error. Each holds reasoning that would be misread as the answer, and uses 11 and 22 tokens.
 */

const DRAFT = '{"draft":true}'
export const WORDS = 'The vendor says so'
export const USAGE = { inputTokens: 11, outputTokens: 22 }

const interleave = (calls, toEvent) =>
  calls
    .flatMap(({ args }, index) => args.map((piece, turn) => ({ turn, piece, index })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ piece, index }) => toEvent(piece, index))

const whole = ({ args }) => JSON.parse(args.join('') || '{}')

function chat({ text = [], calls = [], ending = 'stop' }) {
  const envelope = { id: 'chatcmpl-1', object: 'chat.completion.chunk', created: 1 }
  const chunk = (delta, finish_reason = null, index = 0) => ({
    ...envelope,
    choices: [{ index, delta, finish_reason }],
  })
  return [
    chunk({ role: 'assistant', reasoning_content: DRAFT }),
    chunk({ content: DRAFT }, 'content_filter', 1),
    ...text.map((content) => chunk({ content })),
    ...calls.map(({ name }, index) =>
      chunk({ tool_calls: [{ index, id: `id${index}`, function: { name, arguments: '' } }] }),
    ),
    ...interleave(calls, (piece, index) =>
      chunk({ tool_calls: [{ index, function: { arguments: piece } }] }),
    ),
    ...{
      stop: [chunk({}, 'stop')],
      length: [chunk({}, 'length')],
      refusal: [...WORDS.split(/(?= )/).map((refusal) => chunk({ refusal })), chunk({}, 'stop')],
      error: [{ error: { message: WORDS } }],
    }[ending],
    { ...envelope, choices: [], usage: { prompt_tokens: 11, completion_tokens: 22 } },
  ]
}

function responses({ text = [], calls = [], ending = 'stop' }) {
  const event = (type, members) => ({ type: `response.${type}`, ...members })
  const usage = { input_tokens: 11, output_tokens: 22 }
  const added = (output_index, item) => event('output_item.added', { output_index, item })
  return [
    event('created', { response: { error: null, usage: null } }),
    event('reasoning_text.delta', { output_index: 0, delta: DRAFT }),
    added(1, { type: 'message', phase: 'commentary' }),
    event('output_text.delta', { output_index: 1, delta: DRAFT }),
    added(2, { type: 'message', phase: 'final_answer' }),
    ...text.map((delta) => event('output_text.delta', { output_index: 2, delta })),
    ...calls.map(({ name }, index) =>
      added(3 + index, { type: 'function_call', call_id: `id${index}`, name, arguments: '' }),
    ),
    ...interleave(calls, (delta, index) =>
      event('function_call_arguments.delta', { output_index: 3 + index, delta }),
    ),
    ...calls.map(({ args }, index) =>
      event('function_call_arguments.done', { output_index: 3 + index, arguments: args.join('') }),
    ),
    ...{
      stop: [event('completed', { response: { usage } })],
      length: [
        event('incomplete', {
          response: { usage, incomplete_details: { reason: 'max_output_tokens' } },
        }),
      ],
      refusal: [
        event('refusal.delta', { delta: WORDS }),
        event('completed', { response: { usage } }),
      ],
      error: [event('failed', { response: { error: { message: WORDS } } })],
    }[ending],
  ]
}

function anthropic({ text = [], calls = [], ending = 'stop' }) {
  const start = (index, content_block) => ({ type: 'content_block_start', index, content_block })
  const more = (index, delta) => ({ type: 'content_block_delta', index, delta })
  const stop = (delta) => [
    { type: 'message_delta', delta, usage: { output_tokens: 22 } },
    { type: 'message_stop' },
  ]
  const usage = { input_tokens: 4, cache_read_input_tokens: 7, output_tokens: 1 }
  return [
    { type: 'message_start', message: { role: 'assistant', content: [], usage } },
    { type: 'ping' },
    start(0, { type: 'thinking', thinking: '' }),
    more(0, { type: 'thinking_delta', thinking: DRAFT }),
    start(1, { type: 'server_tool_use', id: 'srv', name: 'web_search', input: {} }),
    more(1, { type: 'input_json_delta', partial_json: DRAFT }),
    start(2, { type: 'text', text: '' }),
    ...text.map((piece) => more(2, { type: 'text_delta', text: piece })),
    ...calls.map(({ name }, index) =>
      start(3 + index, { type: 'tool_use', id: `id${index}`, name, input: {} }),
    ),
    ...interleave(calls, (partial_json, index) =>
      more(3 + index, { type: 'input_json_delta', partial_json }),
    ),
    ...{
      stop: stop({ stop_reason: 'end_turn' }),
      length: stop({ stop_reason: 'max_tokens' }),
      refusal: stop({ stop_reason: 'refusal', stop_details: { explanation: WORDS } }),
      error: [{ type: 'error', error: { type: 'overloaded_error', message: WORDS } }],
    }[ending],
  ]
}

function gemini({ text = [], calls = [], ending = 'stop' }) {
  const chunk = (part) => ({ candidates: [{ content: { role: 'model', parts: [part] } }] })
  const usageMetadata = { promptTokenCount: 11, candidatesTokenCount: 20, thoughtsTokenCount: 2 }
  const stop = (candidate) => ({ candidates: [candidate], usageMetadata })
  return [
    chunk({ text: DRAFT, thought: true }),
    ...text.map((piece) => chunk({ text: piece })),
    ...calls.map((call, index) =>
      chunk({ functionCall: { id: `id${index}`, name: call.name, args: whole(call) } }),
    ),
    {
      stop: stop({ finishReason: 'STOP' }),
      length: stop({ finishReason: 'MAX_TOKENS' }),
      refusal: stop({ finishReason: 'SAFETY', finishMessage: WORDS }),
      error: { error: { code: 503, status: 'UNAVAILABLE', message: WORDS } },
    }[ending],
  ]
}

function ollama({ text = [], calls = [], ending = 'stop' }) {
  const line = (message, rest = { done: false }) => ({
    model: 'llama3.2',
    created_at: '2026-01-01T00:00:00Z',
    message: { role: 'assistant', content: '', ...message },
    ...rest,
  })
  return [
    line({ thinking: DRAFT }),
    ...text.map((content) => line({ content })),
    ...calls.map((call, index) =>
      line({
        tool_calls: [{ id: `id${index}`, function: { name: call.name, arguments: whole(call) } }],
      }),
    ),
    ending === 'error'
      ? { error: WORDS }
      : line({}, { done: true, done_reason: ending, prompt_eval_count: 11, eval_count: 22 }),
  ]
}

function aiSdk({ text = [], calls = [], ending = 'stop' }) {
  const finishReason = ending === 'refusal' ? 'content-filter' : ending
  return [
    { type: 'start' },
    { type: 'start-step' },
    { type: 'reasoning-delta', id: 'r', delta: DRAFT },
    { type: 'text-start', id: 'c', providerMetadata: { openai: { phase: 'commentary' } } },
    { type: 'text-delta', id: 'c', delta: DRAFT },
    ...text.map((delta) => ({ type: 'text-delta', id: 't', delta })),
    ...calls.map(({ name }, index) => ({
      type: 'tool-input-start',
      toolCallId: `id${index}`,
      toolName: name,
    })),
    ...interleave(calls, (inputTextDelta, index) => ({
      type: 'tool-input-delta',
      toolCallId: `id${index}`,
      inputTextDelta,
    })),
    ending === 'error' ? { type: 'error', errorText: WORDS } : { type: 'finish-step' },
    { type: 'finish', finishReason },
  ]
}

export const replies = { chat, responses, anthropic, gemini, ollama, aiSdk }

export const toSse = (events) =>
  events.map((it) => `${it.type ? `event: ${it.type}\n` : ''}data: ${JSON.stringify(it)}\n\n`)

export const toNdjson = (events) => events.map((event) => `${JSON.stringify(event)}\n`)

export const byteByByte = (text) =>
  Array.from(new TextEncoder().encode(text), (byte) => Uint8Array.of(byte))

/** The error that a stream fails with, or `undefined`. */
export const errorOf = (stream) =>
  stream.done().then(
    () => undefined,
    (error) => error,
  )

export async function collect(iterable) {
  const all = []
  for await (const item of iterable) all.push(item)
  return all
}
