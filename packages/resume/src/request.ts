import { END, type Position } from './log.ts'

/** A web `Request`, or Node's or Express's request. */
export interface ResumeRequest {
  readonly url?: string | undefined
  readonly headers: Pick<Headers, 'get'> | Readonly<Record<string, string | string[] | undefined>>
}

/** A request that gets `status` and a sentence in place of a stream. */
export class Refusal extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

/** The stream that `request` names. Only letters, digits, `-` and `_` can reach a key's name. */
export function idIn({ url = '' }: ResumeRequest): string {
  const [id = '', ...others] = new URLSearchParams(/\?([^#]*)/.exec(url)?.[1]).getAll('stream')
  if (/^[\w-]{16,64}$/.test(id) && !others.length) return id
  throw new Refusal(400, 'The URL needs ?stream= and the id from the stream’s first event.')
}

/** How far the client that sent `request` has got. */
export function positionIn({ headers }: ResumeRequest): Position {
  const name = 'last-event-id'
  const id = typeof headers.get === 'function' ? headers.get(name) : Reflect.get(headers, name)
  if (!id) return -1
  if (id === END) return END
  if (/^(0|[1-9]\d{0,9})$/.test(id)) return Number(id)
  throw new Refusal(400, 'Last-Event-ID must be the id of one of the stream’s events.')
}
