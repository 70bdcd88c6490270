import { type Rewriter, rewriteStream, StreamError } from 'fieldstream'
import { checkBaseURL } from './environment.ts'
import type { ObjectRequest, Provider } from './provider.ts'
import { withPublicAdvice } from './public-advice.ts'
import { watchStart } from './watch-start.ts'

/** One request, ready to go. */
export interface Call {
  /** The SDK's parameters, before `providerOptions`. */
  readonly params: Record<string, unknown>
  /** Turns the reply's text back into what the schema describes. */
  readonly rewriter?: Rewriter
  /** Sends the request, and gives the SDK's events. A client that it makes must use `fetch`. */
  send(
    params: Record<string, unknown>,
    signal: AbortSignal,
    fetch: typeof globalThis.fetch,
  ): Promise<AsyncIterable<object>>
}

/** What differs from vendor to vendor. */
export interface Vendor<Extra> {
  /** Throws if the request cannot be made. A `StreamError`'s message may reach a client. */
  prepare(request: ObjectRequest & Extra): Call
  /** Credentials, which no error may repeat. */
  readonly secrets: readonly unknown[]
  /** The custom base URL, where the SDK needs it to have a scheme. */
  readonly baseURL?: string | undefined
  /** A sentence to add to an error, where the vendor knows a likely cause. A client sees it. */
  advise?(error: StreamError): string | undefined
}

const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype

function merge(
  base: Record<string, unknown>,
  extra: Record<string, unknown> = {},
): Record<string, unknown> {
  const merged = Object.entries(extra).map(([key, value]) => {
    const own = base[key]
    return [key, isPlainObject(own) && isPlainObject(value) ? merge(own, value) : value]
  })
  return { ...base, ...Object.fromEntries(merged) }
}

/** Local servers are given stand-ins such as "ollama", which are no secret and occur in messages. */
const isSecret = (it: unknown): it is string => typeof it === 'string' && it.length > 6

const redact = (text: string, secrets: string[]): string =>
  secrets.reduce((rest, secret) => rest.replaceAll(secret, '[redacted]'), text)

/** The events of `call`. A reply with none, such as a web page, is an error that quotes it. */
async function* eventsOf(
  call: Call,
  params: Record<string, unknown>,
  signal: AbortSignal,
  secrets: string[],
): AsyncGenerator<object> {
  const watch = watchStart()
  let isEmpty = true
  try {
    for await (const event of await call.send(params, signal, watch.fetch)) {
      isEmpty = false
      yield event
    }
  } catch (thrown) {
    // Gemini's SDK throws at the end of what it cannot read. An error event has an `error` member.
    if (!isEmpty || watch.body === undefined || Object(thrown).error) throw thrown
  }
  if (!isEmpty) return
  const advice = 'The reply was not a stream of events. Check the base URL, and that it can stream.'
  const seen = watch.body && redact(watch.body, secrets).trim().slice(0, 300)
  const said = seen === undefined ? '' : seen ? ` It began: ${seen}` : ' It was empty.'
  throw withPublicAdvice(new StreamError('provider', advice + said), advice)
}

/** `error` with the vendor's advice and without its secrets. */
function finishError<Extra>(
  error: StreamError,
  vendor: Vendor<Extra>,
  secrets: string[],
): StreamError {
  const { code, status, path, cause } = error
  const advice = vendor.advise?.(error)
  const message = [redact(error.message, secrets), advice].filter(Boolean).join(' ')
  if (message === error.message && !quotes(cause, secrets)) return error
  const finished = new StreamError(code, message, {
    ...(status && { status }),
    ...(path && { path }),
    ...(cause !== undefined && !quotes(cause, secrets) && { cause }),
  })
  return advice ? withPublicAdvice(finished, advice) : finished
}

/** Whether logging `value` could print a secret. */
function quotes(value: unknown, secrets: string[], depth = 4): boolean {
  if (typeof value === 'string') return secrets.some((secret) => value.includes(secret))
  if (typeof value !== 'object' || value === null || depth === 0) return false
  const members = Object.values(Object.getOwnPropertyDescriptors(value))
  return members.some((member) => quotes(member.value, secrets, depth - 1))
}

/** The provider that asks `vendor`. */
export function toProvider<Extra>(vendor: Vendor<Extra>): Provider<Extra> {
  const secrets = vendor.secrets.filter(isSecret)
  return {
    streamObject(request) {
      const controller = new AbortController()
      let call: Call | undefined
      let failure: unknown
      try {
        checkBaseURL(vendor.baseURL)
        // At once, so that a caller may go on to change its list of messages.
        call = vendor.prepare(request)
      } catch (cause) {
        failure =
          cause instanceof StreamError
            ? withPublicAdvice(cause)
            : new StreamError('provider', `The request could not be built: ${cause}`, { cause })
      }

      const source = {
        abort: () => controller.abort(),
        async *[Symbol.asyncIterator](): AsyncGenerator<object> {
          if (!call) throw failure
          const params = merge(call.params, request.providerOptions)
          yield* eventsOf(call, params, controller.signal, secrets)
        },
      }
      const rewriter: Rewriter = {
        write: (text) => call?.rewriter?.write(text) ?? text,
        flush: () => call?.rewriter?.flush() ?? '',
        error: (error) => finishError(error, vendor, secrets),
      }
      const { schema, strict, coerce, placeholders, limits, signal } = request
      const options = { schema, strict, coerce, placeholders, limits, signal }
      return rewriteStream(source, rewriter, options)
    },
  }
}
