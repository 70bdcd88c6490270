import { parseStream } from 'fieldstream'
import { api, finish, report, schema } from './server.js'

const stream = parseStream(fetch(api), { schema })

const title: string = await stream.field('title').done()
const statusAfterTitle = stream.status
finish()

const steps: string[] = []
for await (const step of stream.field('steps').items()) steps.push(step)
report({ title, statusAfterTitle, steps, recipe: await stream.done() })

export function mistakes(): void {
  // @ts-expect-error There is no such path.
  stream.field('titel')
  // @ts-expect-error A number has no deltas.
  stream.field('serves').deltas()
}
