import { tableOf, under } from '../figures.js'
import { parseTurn, toReadable } from '../library.js'
import { race } from '../race.js'
import { schemas } from '../schemas.js'
import { createLongTurn, createShortSteps } from '../turn/turns.js'

/** Reads a turn as a screen would, looking at `parts` whenever they change. */
async function read(source) {
  const turn = parseTurn(source, { tools: schemas })
  let shown
  turn.subscribe(() => {
    shown = turn.parts
  })
  await turn.done()
  return shown.map((part) => (part.text ?? part.input).value)
}

async function* arriving(chunks) {
  yield* chunks
}

const CONTENDERS = {
  parseTurn: ({ chunks }) => read(arriving(chunks)),
  'The same, relayed and read again': ({ chunks }) =>
    read(toReadable(parseTurn(arriving(chunks), { tools: schemas }))),
}

export async function measure(options) {
  const encoder = new TextEncoder()
  const documents = Object.entries({
    '20 kB': createLongTurn(1),
    '200 kB': createLongTurn(10),
    '100 parts': createShortSteps(50),
    '1,000 parts': createShortSteps(500),
  }).map(([shape, { values, frames }]) => ({
    shape,
    text: JSON.stringify(values),
    chunks: frames.map((frame) => encoder.encode(frame)),
  }))
  const times = await race(CONTENDERS, documents, options)
  const names = documents.map(({ shape }) => shape)
  const growth = (large) => {
    const worst = Math.max(...Object.values(times).map((row) => row[large] / row[large - 1]))
    return under(`Time for ${names[large]} over time for ${names[large - 1]}`, worst, 20, '×')
  }
  return {
    tables: { 'turn-scaling': tableOf(['Reading a turn, ms', ...names], times) },
    targets: [growth(1), growth(3)],
  }
}
