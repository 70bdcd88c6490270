import { request } from 'node:http'
import { answerOf, now, PACE, TOKEN_LENGTH } from '../../tests/redis/answer.js'

/** Hands each event of one reply to `onEvent`, until the reply ends or that returns true. */
function readEvents(url, { body, ...options }, onEvent) {
  return new Promise((resolve, reject) => {
    const sent = request(url, { ...options, agent: false }, (response) => {
      let rest = ''
      response.setEncoding('utf8').on('close', resolve)
      response.on('data', (chunk) => {
        const frames = (rest + chunk).split('\n\n')
        rest = frames.pop()
        for (const frame of frames) {
          const [, id, data] = /^id: (\w+)\ndata: (.*)/s.exec(frame) ?? []
          if (data && !response.destroyed && onEvent(JSON.parse(data), id)) response.destroy()
        }
      })
    })
    sent.on('error', reject).end(body)
  })
}

/**
 * Asks `server` for an answer, and notes in `delays` how long after its due time each token came.
 * With `next`, it leaves a third of the way in and resumes there, and notes only the tokens that
 * fall due from a second later on. It is no full client, so as to leave the cores to the servers.
 */
export async function listen(order, server, next, delays) {
  const expected = answerOf(order.tokens)
  let countsFrom = next ? Infinity : 0
  let text = ''
  let stream, lastId, hasEndedWell

  function take(event, id) {
    lastId = id
    stream ??= event.stream
    if (event.type === 'end') hasEndedWell = !event.error
    if (event.type !== 'text') return
    const arrivedAt = now()
    for (let at = 0; at < event.text.length; at += TOKEN_LENGTH) {
      const dueAt = order.startAt + ((text.length + at) / TOKEN_LENGTH) * PACE
      if (dueAt >= countsFrom) delays.push(arrivedAt - dueAt)
    }
    text += event.text
  }

  await readEvents(server.url, { method: 'POST', body: JSON.stringify(order) }, (event, id) => {
    take(event, id)
    return next && text.length > expected.length / 3
  })
  if (next) {
    countsFrom = now() + 1000
    await readEvents(`${next.url}?stream=${stream}`, { headers: { 'last-event-id': lastId } }, take)
  }
  return hasEndedWell && text === expected
}
