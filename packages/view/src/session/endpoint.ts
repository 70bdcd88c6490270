import type { fetchResumable } from 'fieldstream'
import type { Answer } from './answer.ts'
import type { AnyOptions } from './options.ts'
import { saveId } from './saved-id.ts'

/** `input` as JSON, unless it is `FormData`. */
export function toBody(input: unknown): string | FormData | undefined {
  try {
    return input instanceof FormData ? input : JSON.stringify(input)
  } catch (cause) {
    throw new TypeError('submit() takes JSON or FormData. For an event, write () => submit().', {
      cause,
    })
  }
}

/** A `body` to post, or the `id` of a stream to pick up. */
interface Wanted {
  body?: string | FormData | undefined
  id?: string
  signal: AbortSignal
}

/** A session's dealings with its `api`. A resumable route goes on writing until it is told to stop. */
export interface Endpoint {
  open(options: AnyOptions, wanted: Wanted): Promise<Response>
  /** Lets go of the request once its `answer` has ended. */
  follow(answer: Answer): void
  /** Stops the model, and forgets the stream. */
  stop(options: AnyOptions): void
  /** Lets go of the request, which can still be picked up. */
  detach(): void
}

/** An endpoint with no request yet. */
export function createEndpoint(
  connect: typeof fetchResumable,
  onReconnecting: (is: boolean) => void,
): Endpoint {
  let current: { resume: string | undefined; stop(): void } | undefined
  /** Only a route that is known to resume is worth keeping open for the id that stops it. */
  let isResumable = false

  function release({ resume }: Pick<AnyOptions, 'resume'>, stopsModel: boolean): void {
    if (stopsModel && isResumable) current?.stop()
    saveId(resume)
    current = undefined
  }

  return {
    open(options, wanted): Promise<Response> {
      const { resume } = options
      const { response, stop } = connect(options.api as string | URL, {
        ...options,
        ...wanted,
        onId(id) {
          isResumable = true
          if (current?.stop === stop) saveId(resume, id)
        },
        onReconnecting: (is) => current?.stop === stop && onReconnecting(is),
      })
      current = { resume, stop }
      isResumable ||= resume !== undefined
      saveId(resume, wanted.id)
      return response
    },

    follow({ status, error }): void {
      // With a cause it was this client that gave up, and a reload may yet find the answer.
      const isOver = error ? error.code !== 'network' || !error.cause : status === 'complete'
      if (current && isOver) release(current, error?.code === 'aborted' || error?.code === 'limit')
    },

    stop: (options) => release(current ?? options, true),

    detach(): void {
      current = undefined
    },
  }
}
