import { type Rewriter, rewriteStream, StreamError } from 'fieldstream'
import type { ObjectRequest, Provider } from './provider.ts'

/** One request, ready to go. */
export interface Call {
  /** The SDK's parameters, before `providerOptions`. */
  readonly params: Record<string, unknown>
  /** Turns the reply's text back into what the schema describes. */
  readonly rewriter?: Rewriter
  /** Sends the request, and gives the SDK's events. */
  send(params: Record<string, unknown>, signal: AbortSignal): Promise<AsyncIterable<object>>
}

/** What differs from vendor to vendor. */
export interface Vendor<Extra> {
  /** Throws if the request cannot be made. */
  prepare(request: ObjectRequest & Extra): Call
  /** Credentials, which no error may repeat. */
  readonly secrets: readonly unknown[]
  /** A sentence to add to an error, where the vendor knows a likely cause. */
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

/** `error` with the vendor's advice and without its secrets. */
function finishError<Extra>(error: StreamError, vendor: Vendor<Extra>): StreamError {
  const { code, status, path, cause } = error
  // Local servers are given stand-ins such as "ollama", which are no secret and occur in messages.
  const secrets = vendor.secrets.filter(
    (it): it is string => typeof it === 'string' && it.length > 6,
  )
  const redact = (text: string): string =>
    secrets.reduce((rest, secret) => rest.replaceAll(secret, '[redacted]'), text)

  const message = [redact(error.message), vendor.advise?.(error)].filter(Boolean).join(' ')
  if (message === error.message && !quotes(cause, secrets)) return error
  return new StreamError(code, message, {
    ...(status && { status }),
    ...(path && { path }),
    ...(cause !== undefined && !quotes(cause, secrets) && { cause }),
  })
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
  return {
    streamObject(request) {
      const controller = new AbortController()
      let call: Call | undefined
      let failure: unknown
      try {
        // At once, so that a caller may go on to change its list of messages.
        call = vendor.prepare(request)
      } catch (cause) {
        failure =
          cause instanceof StreamError
            ? cause
            : new StreamError('provider', `The request could not be built: ${cause}`, { cause })
      }

      const source = {
        abort: () => controller.abort(),
        async *[Symbol.asyncIterator](): AsyncGenerator<object> {
          if (!call) throw failure
          yield* await call.send(merge(call.params, request.providerOptions), controller.signal)
        },
      }
      const rewriter: Rewriter = {
        write: (text) => call?.rewriter?.write(text) ?? text,
        flush: () => call?.rewriter?.flush() ?? '',
        error: (error) => finishError(error, vendor),
      }
      const { schema, strict, placeholders, limits, signal } = request
      return rewriteStream(source, rewriter, { schema, strict, placeholders, limits, signal })
    },
  }
}
