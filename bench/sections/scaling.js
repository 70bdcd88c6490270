import { fieldstreamWatching } from '../contenders.js'
import { createDocuments, shapes } from '../documents.js'
import { tableOf, under } from '../figures.js'
import { race } from '../race.js'

export async function measure(options) {
  const documents = [500_000, 5_000_000].flatMap(createDocuments)
  const { times } = await race({ times: fieldstreamWatching }, documents, options)
  const small = times.slice(0, shapes.length)
  const large = times.slice(shapes.length)
  const ratios = large.map((time, shape) => time / small[shape])
  const worst = Math.max(...ratios)
  const measure = `Time for 5 MB over time for 500 kB (${shapes[ratios.indexOf(worst)]})`
  return {
    tables: {
      scaling: tableOf(['One field watched, ms', ...shapes], { '500 kB': small, '5 MB': large }),
    },
    targets: [under(measure, worst, 30, '×')],
  }
}
