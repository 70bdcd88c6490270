import { StreamError } from 'fieldstream'
import { withPublicAdvice } from './public-advice.ts'

/** The first of these environment variables that is set. Runtimes with no `process` have none. */
export function readVariable(...names: string[]): string | undefined {
  return names.map((name) => globalThis.process?.env?.[name]?.trim()).find(Boolean)
}

/** Throws for a base URL with no scheme, of which the SDKs say only "Invalid URL". */
export function checkBaseURL(url: string | undefined): void {
  if (!url || /^https?:\/\//i.test(url)) return
  const message = "The base URL must begin with http:// or https://. Check baseURL or the vendor's"
  throw new StreamError('provider', `${message} _BASE_URL variable.`)
}

/** The error for a provider that has no key. */
export function missingKey(variable: string): StreamError {
  return new StreamError('provider', `There is no API key. Set ${variable}, or pass apiKey.`)
}

/**
 * The error for an SDK that would not load. Each `import()` stands in a `try` of its own, which is
 * how bundlers know that the package is optional.
 */
export function missingSdk(name: string, cause: unknown): StreamError {
  const message = `The package ${name} could not be loaded. Install it: npm install ${name}`
  return withPublicAdvice(new StreamError('provider', message, { cause }))
}
