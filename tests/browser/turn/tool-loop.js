import { createTurn } from 'fieldstream'
import { schema, tools } from './schemas.js'

/** A tool loop on Anthropic's SDK. `request` is its first request, and `run` runs a tool. */
export function toolLoop(client, request, run) {
  const turn = createTurn({ tools, schema })
  async function loop(messages) {
    const reply = client.messages.stream({ ...request, messages })
    const calls = (await turn.read(reply)).filter((part) => part.type === 'tool')
    if (!calls.length) return
    const results = calls.map(async ({ id, input }) => {
      const result = await input
        .done()
        .then(run)
        .catch((error) => error)
      turn.output(id, result)
      const is_error = result instanceof Error
      const content = is_error ? result.message : JSON.stringify(result)
      return { type: 'tool_result', tool_use_id: id, content, is_error }
    })
    const said = { role: 'assistant', content: (await reply.finalMessage()).content }
    return loop([...messages, said, { role: 'user', content: await Promise.all(results) }])
  }
  loop(request.messages).then(() => turn.end(), turn.end)
  return turn
}
