import * as contenders from '../contenders.js'
import { createDocuments, shapes } from '../documents.js'
import { atLeast, figure, tableOf } from '../figures.js'
import { race } from '../race.js'

const WATCHING = 'Fieldstream, one field watched'
const ASYNC = 'Fieldstream, one watched, async source'
const SNAPSHOTS = 'Fieldstream, a snapshot a token'

const IN_PLACE = { jsonriver: contenders.jsonriver, '@streamparser/json': contenders.streamparser }
const IMMUTABLE = {
  Hashbrown: contenders.hashbrownParser,
  'assistant-stream': contenders.assistantStream,
}
const LINEAR = {
  'JSON.parse, once': contenders.jsonParse,
  [WATCHING]: contenders.fieldstreamWatching,
  [ASYNC]: contenders.fieldstreamWatchingAsync,
  [SNAPSHOTS]: contenders.fieldstreamSnapshots,
  ...IN_PLACE,
}
const ALL = {
  ...LINEAR,
  ...IMMUTABLE,
  'AI SDK': contenders.aiSdk,
  'partial-json': contenders.partialJson,
}

/** The lead over the fastest of `peers`, on the shape where it is least. */
function lead(measure, times, ours, peers, target) {
  const leads = shapes.map(
    (_, shape) => Math.min(...peers.map((peer) => times[peer][shape])) / times[ours][shape],
  )
  const least = Math.min(...leads)
  return atLeast(`${measure} (${shapes[leads.indexOf(least)]})`, least, target)
}

/** Every case in which a streaming peer took less time than Fieldstream did. */
function losses(size, times) {
  const peers = Object.keys(times).filter((name) => !/^(Fieldstream|JSON)/.test(name))
  return [WATCHING, ASYNC, SNAPSHOTS].flatMap((ours) =>
    shapes.flatMap((shape, index) =>
      peers
        .map((peer) => [peer, times[ours][index] / times[peer][index]])
        .filter(([, ratio]) => ratio > 1)
        .map(([peer, ratio]) => [peer, ours, `${shape}, ${size}`, `${figure(ratio)}×`]),
    ),
  )
}

export async function measure(options) {
  const small = await race(ALL, createDocuments(20_000), options)
  const large = await race(LINEAR, createDocuments(100_000), options)
  const inPlace = Object.keys(IN_PLACE)
  const immutable = Object.keys(IMMUTABLE)
  const against = (peers) => `against ${peers.join(' and ')}`
  const lost = [...losses('20 kB', small), ...losses('100 kB', large)]
  if (!lost.length) lost.push(['none in this run', '', '', ''])
  return {
    tables: {
      'parse-20': tableOf(['20 kB, ms', ...shapes], small),
      'parse-100': tableOf(['100 kB, ms', ...shapes], large),
      losses: [['Faster peer', 'than', 'on', 'by'], ...lost],
    },
    targets: [
      lead(`One field watched, 20 kB, ${against(inPlace)}`, small, WATCHING, inPlace, 5),
      lead('The same, 100 kB', large, WATCHING, inPlace, 5),
      lead('A snapshot a token, 20 kB, against the same two', small, SNAPSHOTS, inPlace, 2),
      lead(`The same, ${against(immutable)}`, small, SNAPSHOTS, immutable, 10),
      lead('The same, against the AI SDK', small, SNAPSHOTS, ['AI SDK'], 200),
    ],
    chart: {
      title: 'Milliseconds to read 20 kB a token at a time (log scale)',
      series: shapes,
      times: small,
    },
  }
}
