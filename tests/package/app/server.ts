import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { createStream, pipeToResponse } from 'fieldstream'
import { z } from 'zod'

export const schema = z.object({
  title: z.string(),
  steps: z.array(z.string()),
  serves: z.number().default(4),
})

/** A model that stops in the middle of its answer until `finish` is called. */
export const model = createStream({ schema })
model.write('```json\n{"title": "Leek soup", "steps": ["Chop the')

const server = createServer((_, response) => pipeToResponse(model, response))
await once(server.listen(0, '127.0.0.1'), 'listening')

export const api = `http://127.0.0.1:${(server.address() as AddressInfo).port}`

export function finish(): void {
  model.write(' leeks.", "Simmer them."]}\n```')
  model.end()
}

export function report(outcome: unknown): void {
  process.stdout.write(JSON.stringify(outcome), () => process.exit())
}
