// An app's server. POST `{ tokens, startAt?, isPlain? }` for an answer at a model's pace.
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { createStream, pipeToResponse, toResponse } from 'fieldstream'
import { createResumable, redisStore } from 'fieldstream/resume'
import { answerOf, now, PACE, TOKEN_LENGTH } from './answer.js'
import { connect } from './clients.js'

const [library, ...ports] = process.argv.slice(2)
const { client } = await connect(library, ports.map(Number))
const errors = {}
const streams = createResumable({
  store: redisStore(client),
  onError(error, id) {
    errors[id] = [...(errors[id] ?? []), error.message]
  },
})

/** Token n is due at `startAt + n * PACE`. Those that are late come together, as from a socket. */
function generate({ tokens, startAt = now() }) {
  const text = answerOf(tokens)
  const model = createStream()
  let sent = 0
  function write() {
    const due = Math.min(tokens, Math.floor((now() - startAt) / PACE) + 1)
    if (due > sent) model.write(text.slice(sent * TOKEN_LENGTH, due * TOKEN_LENGTH))
    sent = Math.max(sent, due)
    if (sent === tokens) model.end()
    else if (!model.error) setTimeout(write, Math.ceil(startAt + sent * PACE - now()))
  }
  write()
  return model
}

async function handle(request) {
  const owner = request.headers['x-user'] ?? null
  if (request.url === '/report') {
    globalThis.gc()
    return Response.json({ heap: process.memoryUsage().heapUsed, errors })
  }
  if (request.method === 'GET') return streams.resume(request, { owner })
  if (request.method === 'DELETE') return streams.stop(request, { owner })
  const order = await json(request)
  return order.isPlain ? toResponse(generate(order)) : streams.start(generate(order), { owner })
}

const server = createServer((request, response) => pipeToResponse(handle(request), response))
server.listen({ host: '127.0.0.1', port: 0, backlog: 2048 }, () => {
  process.send(`http://127.0.0.1:${server.address().port}/`)
})
process.on('disconnect', () => process.exit())
