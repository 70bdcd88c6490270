import { once } from 'node:events'
import { json } from 'node:stream/consumers'
import { expect, onTestFinished } from 'vitest'
import { serve } from '../servers.js'

const DELTAS = {
  thinking: (thinking) => ({ type: 'thinking_delta', thinking }),
  text: (text) => ({ type: 'text_delta', text }),
  tool_use: (partial_json) => ({ type: 'input_json_delta', partial_json }),
}

/** A reply of the Messages API, which the test writes block by block. */
function createReply(body, response) {
  const send = (type, event) =>
    response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...event })}\n\n`)
  let index = -1
  let block

  function close() {
    if (block?.type === 'thinking') {
      send('content_block_delta', { index, delta: { type: 'signature_delta', signature: 'sig' } })
    }
    if (block) send('content_block_stop', { index })
  }

  function open(next) {
    close()
    block = next
    send('content_block_start', { index: ++index, content_block: block })
  }

  response.writeHead(200, { 'content-type': 'text/event-stream' })
  const usage = { input_tokens: 10, output_tokens: 0 }
  const message = { id: 'msg', type: 'message', role: 'assistant', model: body.model, usage }
  send('message_start', { message: { ...message, content: [] } })

  return {
    body,
    closed: once(response, 'close'),
    think: () => open({ type: 'thinking', thinking: '', signature: '' }),
    say: () => open({ type: 'text', text: '' }),
    call: (id, name) => open({ type: 'tool_use', id, name, input: {} }),
    write: (text) => send('content_block_delta', { index, delta: DELTAS[block.type](text) }),
    end(stop_reason) {
      close()
      send('message_delta', { delta: { stop_reason }, usage: { output_tokens: 20 } })
      send('message_stop')
      response.end()
    },
    fail(message) {
      send('error', { error: { type: 'overloaded_error', message } })
      response.end()
    },
  }
}

/** A stand-in for Anthropic on loopback, until the test ends. */
export async function mockAnthropic() {
  const replies = []
  const { url, close } = await serve(async (request, response) => {
    replies.push(createReply(await json(request), response))
  })
  onTestFinished(close)
  return {
    url,
    async nextReply() {
      await expect.poll(() => replies.length).toBe(1)
      return replies.pop()
    },
  }
}
