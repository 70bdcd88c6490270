import type { IncomingMessage } from 'node:http'
import { z } from 'zod'

/** Room for the largest output that the page accepts, with every character escaped. */
const MAX_BYTES = 16_000_000

/** A request that cannot be served, and the status to say so with. */
export class RequestError extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

/** The request's JSON, checked against `schema`. */
export async function readBody<T>(request: IncomingMessage, schema: z.ZodType<T>): Promise<T> {
  // A form on another site can post text without the browser asking first, but not JSON.
  if (!request.headers['content-type']?.startsWith('application/json')) {
    throw new RequestError(415, 'Send the request as application/json.')
  }
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of request) {
    size += chunk.length
    if (size <= MAX_BYTES) chunks.push(chunk)
  }
  if (size > MAX_BYTES) throw new RequestError(413, `The request is over ${MAX_BYTES} bytes.`)

  let body: unknown
  try {
    body = JSON.parse(Buffer.concat(chunks).toString())
  } catch {
    throw new RequestError(400, 'The request is not JSON.')
  }
  const { data, error } = schema.safeParse(body)
  if (error) throw new RequestError(400, z.prettifyError(error))
  return data
}
